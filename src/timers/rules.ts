import { Object, String, TypeError } from '../host/builtins.js';
import { POLICIES } from './settings.js';

/** What is allowed, in words and as a test. */
export type Rule = readonly [allowed: string, accepts: (value: unknown) => boolean];
export type Rules = Readonly<Record<string, Rule>>;

function quote(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  const isBare = Object(value) === value && !(value as object).toString;
  return isBare ? 'an object' : String(value).replace('[object Object]', 'an object');
}

export function oneOf(...values: unknown[]): Rule {
  return [values.join(' | '), (value) => values.includes(value)];
}

export function isDuration(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value < Infinity;
}

export const DURATION: Rule = ['a finite number >= 0', isDuration];

export const SHARE: Rule = ['a number from 0 to 1', (value) => isDuration(value) && value <= 1];

export const POLICY = /* @__PURE__ */ oneOf(...POLICIES);

export const BOOLEAN = /* @__PURE__ */ oneOf(true, false);

export const TEXT: Rule = ['a string', (value) => typeof value === 'string'];

export const SIGNAL: Rule = [
  'an AbortSignal',
  (value) => typeof (value as AbortSignal | undefined)?.aborted === 'boolean',
];

export const OBJECT: Rule = ['an object', (value) => Object(value) === value];

export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];

export function check(name: string, value: unknown, [allowed, accepts]: Rule): void {
  if (!accepts(value)) {
    throw new TypeError(`frame-timers: ${name} must be ${allowed}, not ${quote(value)}.`);
  }
}

/** Returns the options that are set. It throws for the first bad or unknown one. */
export function checkOptions<T extends object>(options: T, rules: Rules): T {
  check('options', options, OBJECT);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    check('an option', name, oneOf(...Object.keys(rules)));
    check(name, value, rules[name]!);
  }
  return Object.fromEntries(given) as T;
}
