/* Plain text for people, from text that a page supplies. */
import { readCallSites } from './call-site.js';
import type { Place } from './types.js';

/** Control characters, and those that reorder or break a line. A terminal would act on them. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]+/gu;

/** Makes one line of at most `length` characters. */
export function printable(text: string, length = 200): string {
  const characters = [...text.replace(UNPRINTABLE, ' ').trim()];
  const fits = characters.length <= length;
  return fits ? characters.join('') : `${characters.slice(0, length - 1).join('')}…`;
}

/** Breaks prose at spaces, to fit a terminal. */
export const wrap = (text: string): string[] => text.match(/\S.{0,87}(?=\s|$)|\S+/g) ?? [];

export function countOf(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function formatSpan(ms: number): string {
  if (Math.round(ms) < 1000) return `${Math.round(ms)} ms`;
  if (ms < 10_000) return `${Math.round(ms / 100) / 10} s`;
  const seconds = Math.round(ms / 1000);
  const parts = [
    [Math.floor(seconds / 3600), 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [seconds % 60, 's'],
  ] as const;
  return parts.flatMap(([amount, unit]) => (amount > 0 ? `${amount} ${unit}` : [])).join(' ');
}

/** `where` replaces the place in the origin, as when a source map knows better. */
export function nameSource(place: Place, where?: string): string {
  const { scope, label, name, origin = '', kind, period } = place;
  const [site] = readCallSites(origin);
  const isRepeated = where === undefined && name === site?.caller;
  const parts = new Set([scope, label, isRepeated ? '' : name, where ?? site?.text]);
  const words = [...parts].filter(Boolean).join(', ') || `unnamed ${kind}`;
  const every = period === undefined ? '' : `, every ${formatSpan(period)}`;
  return printable(words, 70) + every;
}

/** The columns at `leftAligned` hold words, and the others numbers. */
export function formatTable(rows: string[][], leftAligned: number[]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]!.length));
  const pad = (cell: string, column: number): string =>
    leftAligned.includes(column) ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
