/* Random programs: plain data, so that a failure shrinks and prints as its own reproduction. */
import fc from 'fast-check';
import { POLICIES } from '../../timers/settings.js';

const MAX_DEPTH = 2;

const record = (fields) => fc.record(fields, { noNullPrototype: true });
const action = (type: string, fields = {}) => record({ type: fc.constant(type), ...fields });
const weighted = (...choices: [number, fc.Arbitrary<unknown>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Mostly the values at which a rule changes, which also makes ties common. */
const delay = weighted(
  [6, fc.constantFrom(0, 0, 1, 4, 5, 10, 16, 17, 50, 100, 200, 200)],
  [2, fc.nat(250)],
  [1, fc.nat(2500)],
);
const refreshRate = fc.constantFrom(60, 60, 120, 30, 0);
const tolerance = fc.constantFrom(undefined, undefined, undefined, 0, 0.1, 1);

/** What a script can do, at the top or in a callback. */
function scriptAction(depth: number) {
  const callback = {
    // Eight calls take an interval, or a timer that sets itself again, past the nesting clamp.
    calls: fc.constantFrom(1, 1, 2, 3, 8),
    body: depth ? fc.array(scriptAction(depth - 1), { maxLength: 3 }) : fc.constant([]),
    scope: fc.constantFrom(undefined, undefined, undefined, 0, 1),
    throws: fc.constantFrom(false, false, false, true),
  };
  const own = {
    background: fc.constantFrom(undefined, undefined, undefined, ...POLICIES),
    clock: fc.constantFrom('monotonic', 'monotonic', 'wall'),
    repeat: fc.boolean(),
    tolerance,
  };
  const call = fc.constantFrom('pause', 'pause', 'resume', 'resume', 'dispose');
  return weighted(
    [8, action('timeout', { delay, ...callback })],
    [3, action('interval', { delay, ...callback })],
    [4, action('schedule', { delay, ...own, ...callback })],
    [1, action('immediate', callback)],
    [3, action('frame', callback)],
    [1, action('idle', { delay, ...callback })],
    [3, action('cancel', { back: fc.nat(8) })],
    [3, action('block', { ms: fc.constantFrom(1, 0.3, 5, 20, 90, 400) })],
    [2, action('scope', { scope: fc.nat(1), call })],
    [1, action('enter', { isEntered: fc.boolean() })],
    [1, action('keepAwake', { background: fc.constantFrom(undefined, 'throttle', 'run') })],
  );
}

const step = weighted(
  [20, scriptAction(MAX_DEPTH)],
  [10, action('advance', { ms: fc.oneof(delay, fc.constantFrom(0.1, 7.7, 1100, 3000)) })],
  [5, action('page', { isHidden: fc.boolean() })],
  [1, action('cache', { ms: delay })],
  [1, action('systemSleep', { ms: fc.constantFrom(60, 1000, 3_600_000) })],
  [1, action('refresh', { refreshRate })],
);

export const programs = record({
  refreshRate,
  sleepThreshold: fc.constantFrom('auto', 'auto', 'auto', 'auto', 'auto', 0, 50, 1000),
  tolerance,
  /** No deadline falls on the very end of one, where rounding would decide. */
  grace: fc.constantFrom(0, 0, 75.5555, 1234.5678),
  /** Of the second scope. The first follows the page. */
  scopePolicy: fc.constantFrom(...POLICIES),
  isCrowded: fc.boolean(),
  steps: fc.array(step, { maxLength: 30, size: 'max' }),
});
