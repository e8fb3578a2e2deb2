import type { ScopeOptions, SleepOptions } from '../index.js';
import {
  BOOLEAN,
  check,
  checkOptions,
  DURATION,
  FUNCTION,
  isDuration,
  OBJECT,
  oneOf,
  POLICY,
  SIGNAL,
  TEXT,
} from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';

export interface PollOptions<Value>
  extends Omit<ScopeOptions, 'tolerance'>, Pick<SleepOptions, 'clock'> {
  /**
   * Milliseconds from the end of one run to the start of the next; or a function of the last value,
   * which may return `false` to wait for `refresh()`.
   */
  interval: number | ((value: Value) => number | false);
  /** Whether the first run is at once. Default: true. */
  immediate?: boolean;
  /** The longest wait after failures. Default: ten intervals. */
  maxInterval?: number;
  /** Aborts a run that takes longer, which then counts as a failure. */
  timeout?: number;
  onValue?: (value: Value) => unknown;
  /** Default: the failure is reported to the page. */
  onError?: (error: unknown) => unknown;
  /** Among the origin's tabs, the polls of this name and `user` make one run an interval between them. */
  shared?: string;
  /** Whose data a `shared` poll gets, or `null` if it is everyone's. Without it, each tab polls alone. */
  user?: string | number | null;
}

/** An empty string or `NaN` is an id that has failed to load, and would be the same for all users. */
const USER: Rule = [
  'a string that is not empty, a finite number or null',
  (value) =>
    value === null || Number.isFinite(value) || (typeof value === 'string' && value !== ''),
];

export function checkPollOptions<Value>(options: PollOptions<Value>): PollOptions<Value> {
  const interval: Rule = [
    'a finite number >= 0, or a function',
    (value) => isDuration(value) || typeof value === 'function',
  ];
  const checked = checkOptions(options, {
    interval,
    immediate: BOOLEAN,
    maxInterval: DURATION,
    timeout: ['a finite number > 0', (value) => isDuration(value) && value > 0],
    onValue: FUNCTION,
    onError: FUNCTION,
    shared: TEXT,
    user: USER,
    background: POLICY,
    clock: oneOf('monotonic', 'wall'),
    signal: SIGNAL,
    label: TEXT,
    runtime: OBJECT,
  });
  check('interval', checked.interval, interval);
  return checked;
}
