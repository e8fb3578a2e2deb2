import { compileRequests } from '../background/requests.js';
import { Object, report } from '../host/builtins.js';
import { OPTION_RULES } from './options.js';
import type { Options } from './options.js';
import { check } from '../timers/rules.js';
import type { BackgroundPolicy } from '../timers/settings.js';

/** A number with a point or a decimal comma, and whatever follows it. `1,000` is refused: it has two readings. */
const QUANTITY = /^\+?(\d+(?:\.\d*|,(?!\d{3}(?!\d))\d+)?|\.\d+)(e[+-]?\d+)?\s*(.*)$/;

/**
 * A pattern, which may have commas inside, and then a word: `/a pause`, `/a: pause` or `/a = pause`.
 * A pattern with no word after it matches too, so that it can be reported.
 */
export const REQUEST_ENTRY = /([^\s,;]\S*?)(?:[:=]?\s+=?\s*([a-z]+)(?![^\s,;])|[,;]?(?!\S))/gi;

type Units = readonly (readonly [spelling: RegExp, factor: number])[];

const TIME_UNITS: Units = [
  [/^(|ms|msecs?|millis(econds?)?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
];
const SHARE_UNITS: Units = [
  [/^$/, 1],
  [/^(%|percent)$/, 0.01],
];

/** For a word in lower case, such as `30s`. By default it is a time, and a bare number is ms. */
export function readQuantity(word: string, units = TIME_UNITS): number | undefined {
  const [, digits, exponent = '', unit = '?'] = QUANTITY.exec(word) ?? [];
  const factor = units.find(([spelling]) => spelling.test(unit))?.[1];
  return factor && +(digits!.replace(',', '.') + exponent) * factor;
}

/** Text that is not understood is returned as a word, for the rule to accept or to quote. */
function parse(name: string, text: string): unknown {
  const word = text.toLowerCase();
  if (name === 'workerUrl') return text;
  if (name === 'requests') return readRequests(text);
  if (name === 'dev')
    return /^(|true|on|yes|1)$/.test(word) || (!/^(false|off|no|0)$/.test(word) && word);
  return readQuantity(word, name === 'tolerance' ? SHARE_UNITS : TIME_UNITS) ?? word;
}

/** A bad value is reported, and the rest still apply. */
function attempt(read: () => void): void {
  try {
    read();
  } catch (error) {
    report('error', (error as Error).message);
  }
}

/** Each entry is a pattern and a policy. Commas, semicolons or line breaks stand between entries. */
function readRequests(text: string): Options['requests'] {
  const requests = {};
  for (const [, pattern, policy] of text.matchAll(REQUEST_ENTRY)) {
    const entry = { [pattern!]: policy?.toLowerCase() as BackgroundPolicy };
    attempt(() => compileRequests(entry) && Object.assign(requests, entry));
  }
  return requests;
}

/** Reads options from a script's `data-*` attributes. A bad one is reported and left out. */
export function readAttributes(dataset: Record<string, string | undefined> = {}): Options {
  const options: Record<string, unknown> = {};
  for (const name in OPTION_RULES) {
    const text = dataset[name]?.trim();
    if (text === undefined || name === 'host') continue;
    const value = parse(name, text);
    const [allowed, accepts] = OPTION_RULES[name]!;
    const attribute = 'data-' + name.replace(/[A-Z]/, '-$&').toLowerCase();
    attempt(() => {
      check(attribute, text, [allowed, () => accepts(value)]);
      options[name] = value;
    });
  }
  return options;
}
