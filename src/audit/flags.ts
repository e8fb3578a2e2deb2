import { parseArgs } from 'node:util';
import { compileRequests } from '../background/requests.js';
import { readQuantity, REQUEST_ENTRY } from '../install/attributes.js';
import { OPTION_RULES } from '../install/options.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import { AuditFailure, causeOf } from './failure.js';
import type { Settings } from './page/protocol.js';

export interface Flags {
  url: string;
  hidden: number | undefined;
  /** Only those that were given. */
  settings: Settings;
  browser: string;
  storageState: string | undefined;
  steps: string | undefined;
  maxWakeUps: number | undefined;
  maxRequests: number | undefined;
  json: boolean;
  html: string | undefined;
  ignoresHttpsErrors: boolean;
}

const TEXT = { type: 'string' } as const;
const OPTIONS = {
  hidden: TEXT,
  policy: TEXT,
  requests: TEXT,
  grace: TEXT,
  'wake-every': TEXT,
  browser: TEXT,
  'storage-state': TEXT,
  steps: TEXT,
  'max-wake-ups': TEXT,
  'max-requests': TEXT,
  json: { type: 'boolean' },
  html: TEXT,
  'ignore-https-errors': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const DAY = 86_400_000;

function refuse(what: string, allowed: string, text: string): never {
  throw new AuditFailure(`${what} must be ${allowed}, not "${text}".`);
}

/** Node's strict mode answers in several sentences, so the checks are ours. */
function parse(args: string[]): { values: Record<string, unknown>; positionals: string[] } {
  const parsed = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new AuditFailure(`There is no flag ${rawName}; --help lists the flags.`);
    }
    const needsValue = OPTIONS[name as keyof typeof OPTIONS].type === 'string';
    if (needsValue && (value === undefined || value === '' || value.startsWith('--'))) {
      throw new AuditFailure(`${rawName} needs a value.`);
    }
    if (!needsValue && value !== undefined) throw new AuditFailure(`${rawName} takes no value.`);
  }
  return parsed;
}

function readUrl(text: string): string {
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d|[^/]*@)/i.test(text);
  const address = hasScheme ? text : `http://${text}`;
  const isValid = URL.canParse(address) && /^(https?|file):/i.test(address) && !/^[./]/.test(text);
  if (isValid) return new URL(address).href;
  // No rule finds the password in what is not a URL.
  return refuse('The URL', 'like http://localhost:3000', text.replace(/.*@/s, ''));
}

function readTime(flag: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined;
  const ms = readQuantity(text.trim().toLowerCase());
  if (ms !== undefined && ms >= least && ms <= DAY) return ms;
  return refuse(flag, `a time from ${least / 1000}s to 24h, such as 90s or 2min`, text);
}

function readBudget(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return /^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text)
    ? Number(text)
    : refuse(flag, 'a number >= 0', text);
}

function readPolicy(text: string | undefined): BackgroundPolicy | undefined {
  const [allowed, accepts] = OPTION_RULES.background!;
  const word = text?.trim().toLowerCase();
  return word === undefined || accepts(word)
    ? (word as BackgroundPolicy | undefined)
    : refuse('--policy', allowed, text!);
}

/** It is written as `data-requests` is. */
function readRequests(text: string | undefined): Settings['requests'] {
  if (text === undefined) return undefined;
  const entries = [...text.matchAll(REQUEST_ENTRY)];
  if (entries.length === 0) refuse('--requests', 'like "/api/stats pause"', text);
  const requests = Object.fromEntries(entries.map(([, name, word]) => [name, word?.toLowerCase()]));
  try {
    compileRequests(requests);
  } catch (error) {
    throw new AuditFailure(`${causeOf(error).replace('frame-timers', '--requests')}.`);
  }
  return requests;
}

export function readFlags(args: string[]): Flags | 'help' | 'version' {
  const { values, positionals } = parse(args);
  const [command, url, extra] = positionals;
  if (values.help === true || command === 'help') return 'help';
  if (values.version === true) return 'version';
  if (command !== 'audit' || url === undefined) {
    throw new AuditFailure('Run "frame-timers audit URL", or add --help to see the flags.');
  }
  if (extra !== undefined)
    throw new AuditFailure(`The audit takes one URL, and got "${extra}" too.`);
  const texts = values as Record<keyof typeof OPTIONS, string | undefined>;
  const background = readPolicy(texts.policy);
  if (texts.requests !== undefined && !['auto', 'doze', undefined].includes(background)) {
    throw new AuditFailure(`--requests applies under auto and doze, and not under ${background}.`);
  }
  const settings = Object.entries({
    background,
    requests: readRequests(texts.requests),
    grace: readTime('--grace', texts.grace, 0),
    wakeEvery: readTime('--wake-every', texts['wake-every'], 1000),
  });
  return {
    url: readUrl(url.trim()),
    hidden: readTime('--hidden', texts.hidden, 1000),
    settings: Object.fromEntries(settings.filter(([, value]) => value !== undefined)),
    browser: texts.browser ?? 'chromium',
    storageState: texts['storage-state'],
    steps: texts.steps,
    maxWakeUps: readBudget('--max-wake-ups', texts['max-wake-ups']),
    maxRequests: readBudget('--max-requests', texts['max-requests']),
    json: values.json === true,
    html: texts.html,
    ignoresHttpsErrors: values['ignore-https-errors'] === true,
  };
}
