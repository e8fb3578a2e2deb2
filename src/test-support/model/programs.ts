/* Random programs: plain data, so that a failure shrinks and prints as its own reproduction. */
import fc from 'fast-check';

export const POLICIES = ['pause', 'freeze', 'doze', 'native', 'auto', 'throttle', 'run'] as const;

const MAX_DEPTH = 2;

const action = (type: string, fields = {}) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });
const weighted = (...choices: [number, fc.Arbitrary<unknown>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Mostly the values at which a rule changes, which also makes ties common. */
const delay = weighted(
  [6, fc.constantFrom(0, 0, 1, 4, 5, 10, 16, 17, 33, 50, 51, 100)],
  [2, fc.nat(120)],
  [1, fc.nat(2500)],
);
const refreshRate = fc.constantFrom(60, 120, 144, 30, 0);
const sleepThreshold = fc.constantFrom('auto', 'auto', 'auto', 'auto', 'auto', 50, 0, 10, 1000);
const tolerance = fc.constantFrom(undefined, undefined, 0, 0.1, 0.5, 1);
/** No deadline falls on the very end of these, where rounding would decide. */
const grace = fc.constantFrom(0, 0, 75.5555, 1234.5678);
/** Eight calls take an interval, or a timer that sets itself again, past the nesting clamp. */
const calls = fc.constantFrom(1, 1, 2, 3, 8);

/** What a script can do, at the top or in a callback. */
function scriptAction(depth: number) {
  const body = depth ? fc.array(scriptAction(depth - 1), { maxLength: 3 }) : fc.constant([]);
  const callback = {
    calls,
    body,
    scope: fc.constantFrom(undefined, undefined, 0, 1),
    throws: fc.constantFrom(false, false, false, true),
  };
  const own = {
    background: fc.constantFrom(undefined, ...POLICIES),
    clock: fc.constantFrom('monotonic', 'wall'),
    repeat: fc.boolean(),
    tolerance,
  };
  return weighted(
    [6, action('timeout', { delay, ...callback })],
    [2, action('interval', { delay, ...callback })],
    [4, action('schedule', { delay, ...own, ...callback })],
    [2, action('immediate', callback)],
    [2, action('frame', callback)],
    [2, action('idle', { delay, ...callback })],
    [3, action('cancel', { back: fc.nat(8) })],
    [2, action('block', { ms: fc.constantFrom(1, 0.3, 5, 20, 90, 400) })],
    [
      2,
      action('scope', {
        scope: fc.nat(1),
        call: fc.constantFrom('pause', 'pause', 'resume', 'resume', 'dispose'),
      }),
    ],
    [1, action('enter', { isEntered: fc.boolean() })],
    [1, action('settings', { sleepThreshold, tolerance })],
    [1, action('policy', { background: fc.constantFrom(...POLICIES), grace })],
    [1, action('keepAwake', { background: fc.constantFrom('throttle', 'run') })],
    [2, action('endKeepAwake')],
  );
}

const step = weighted(
  [10, scriptAction(MAX_DEPTH)],
  [6, action('advance', { ms: fc.oneof(delay, fc.constantFrom(0.1, 7.7, 1100)) })],
  [3, action('page', { state: fc.constantFrom('visible', 'visible', 'hidden', 'cached') })],
  [
    1,
    action('debounce', {
      delay: fc.constantFrom(60, 130, 300),
      gap: fc.constantFrom(1, 10),
      last: scriptAction(0),
      endsWithClear: fc.boolean(),
    }),
  ],
  [1, action('systemSleep', { ms: fc.constantFrom(60, 1000, 3_600_000) })],
  [1, action('refresh', { refreshRate })],
);

export const programs = fc.record(
  {
    refreshRate,
    sleepThreshold,
    tolerance,
    grace,
    isVirtual: fc.constantFrom(false, false, true),
    /** The length of the engine's idle periods, if it has any. */
    idlePeriod: fc.constantFrom(undefined, undefined, 8, 50),
    /** Of the second scope. The first follows the page. */
    scopePolicy: fc.constantFrom(...POLICIES),
    startsHidden: fc.constantFrom(false, false, false, true),
    steps: fc.array(step, { maxLength: 30, size: 'max' }),
  },
  { noNullPrototype: true },
);
