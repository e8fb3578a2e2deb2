import { report } from '../host/builtins.js';
import { OPTION_RULES } from './options.js';
import type { Options } from './options.js';
import { check } from '../timers/rules.js';

/** A number with a point or a decimal comma, and whatever follows it. `1,000` is refused: it has two readings. */
const QUANTITY = /^\+?(\d+(?:\.\d*|,(?!\d{3}(?!\d))\d+)?|\.\d+)(e[+-]?\d+)?\s*(.*)$/;

const TIME_UNITS: readonly (readonly [spelling: RegExp, milliseconds: number])[] = [
  [/^(|ms|msecs?|millis(econds?)?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
];

function readQuantity(word: string): [amount: number, unit: string] | undefined {
  const [, digits, exponent = '', unit = ''] = QUANTITY.exec(word) ?? [];
  return digits === undefined ? undefined : [+(digits.replace(',', '.') + exponent), unit];
}

/** For a word in lower case, such as `30s`. A bare number is milliseconds. */
export function readDuration(word: string): number | undefined {
  const [amount, unit] = readQuantity(word) ?? [];
  const [, milliseconds] = TIME_UNITS.find(([spelling]) => spelling.test(unit!)) ?? [];
  return milliseconds && amount! * milliseconds;
}

function readShare(word: string): number | undefined {
  const [amount, unit] = readQuantity(word) ?? [];
  if (unit === '%' || unit === 'percent') return amount! / 100;
  return unit === '' ? amount : undefined;
}

function readSwitch(word: string): boolean | undefined {
  if (/^(|true|on|yes|1)$/.test(word)) return true;
  return /^(false|off|no|0)$/.test(word) ? false : undefined;
}

/** Text that is not understood is returned as a word, for the rule to accept or to quote. */
function parse(name: string, text: string): unknown {
  const word = text.toLowerCase();
  switch (name) {
    case 'workerUrl':
      return text;
    case 'dev':
      return readSwitch(word) ?? text;
    case 'tolerance':
      return readShare(word) ?? text;
    default:
      return readDuration(word) ?? word;
  }
}

/** Reads options from a script's `data-*` attributes. A bad one is reported and left out. */
export function readAttributes(dataset: Record<string, string | undefined> = {}): Options {
  const options: Record<string, unknown> = {};
  for (const name in OPTION_RULES) {
    const text = dataset[name]?.trim();
    if (text === undefined || name === 'host') continue;
    const value = parse(name, text);
    const [allowed, accepts] = OPTION_RULES[name]!;
    try {
      const attribute = 'data-' + name.replace(/[A-Z]/, '-$&').toLowerCase();
      check(attribute, text, [allowed, () => accepts(value)]);
      options[name] = value;
    } catch (error) {
      report('error', (error as Error).message);
    }
  }
  return options;
}
