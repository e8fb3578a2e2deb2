// Every intended difference from native timers. docs/differences.md shows the same entries in the
// same order. An entry with `missing` names a function that the given engines, or all, do not have.

export const DIFFERENCES = [
  // Timing
  {
    id: 'hidden-tab',
    title: 'Hidden tab',
    native: 'Timers go on, slowed to about one wake-up a second or fewer.',
    ours: 'By default the same, but a timer that sends on a WebSocket keeps its pace, and animation frames wait, of which Firefox would run up to one a second. Other policies hold timers, slow them or keep them on time.',
    needsHiddenPage: true,
  },
  {
    id: 'tolerance',
    title: 'Shared wake-ups',
    native: 'Each timer wakes the page at its own deadline.',
    ours: 'A timer in the queue may be late by its `tolerance`, to share a wake-up with a later timer or a frame. By default that is a tenth of its delay, and at most one frame.',
  },
  {
    id: 'frame-intervals',
    title: 'Intervals of one frame',
    native: 'An interval ignores the display.',
    ours: "One of a frame's length (16 or 17 ms at 60 Hz) requests frames and ticks once after each, and so can be early.",
  },
  {
    id: 'interval-phase',
    title: 'Interval phase',
    native: 'Firefox and WebKit count the next tick from a late one, and drift.',
    ours: 'An interval in the queue keeps its phase.',
  },
  {
    id: 'numeric-threshold',
    title: 'A numeric `sleepThreshold`',
    native: 'No timer waits for a frame.',
    ours: 'Above 0, a timer that is due within it waits for a frame, and an interval ticks at most once a frame.',
  },
  {
    id: 'string-handlers',
    title: 'String handlers',
    native: 'A string waits as a function does.',
    ours: 'A string goes straight to the native function, so it can pass a function in the queue. No policy or scope applies to it, and `pending()` does not list it.',
  },

  // The functions
  {
    id: 'saved-native-cancel',
    title: 'Cancelling through a saved function',
    native: 'Any reference to `clearTimeout` cancels any timeout.',
    ours: 'One that was saved before install misses a timer that is, or has been, in the queue or held. Our cancel functions reach every timer.',
  },
  {
    id: 'source-text',
    title: '`toString()`',
    native: 'Shows `[native code]`.',
    ours: 'Shows JavaScript source.',
  },
  {
    id: 'any-this',
    title: 'Calling on another object',
    native: '`({ setTimeout }).setTimeout(f)` throws a `TypeError`.',
    ours: 'Any `this` is accepted, and ignored.',
  },
  {
    id: 'optional-handle',
    title: 'Cancelling with no argument',
    native: '`cancelAnimationFrame()` and `cancelIdleCallback()` throw a `TypeError`.',
    ours: 'They do nothing.',
  },
  {
    id: 'lazy-globals',
    title: 'Property descriptors',
    native: 'Each global is a plain value.',
    ours: 'Each is an accessor until it is first read or written.',
  },

  // Immediates and idle callbacks
  {
    id: 'no-immediates',
    title: '`setImmediate`',
    native: 'No engine has it.',
    ours: "Present, with `clearImmediate`. Libraries that look for it, such as React's scheduler, start to use it.",
    missing: { name: 'setImmediate' },
  },
  {
    id: 'no-idle-callbacks',
    title: '`requestIdleCallback`',
    native: 'WebKit does not have it.',
    ours: 'Present in every engine, with `cancelIdleCallback`.',
    missing: { name: 'requestIdleCallback', engines: ['webkit'] },
  },
  {
    id: 'own-idle-periods',
    title: 'Idle time in WebKit',
    native: 'An engine knows of every task and frame.',
    ours: 'With no engine to ask, we request frames and use the time between them. The [limits of `frame-timers/missing`](missing.md#limits) apply.',
  },
  {
    id: 'idle-timeout-zero',
    title: 'An idle `timeout` of 0',
    native: 'Firefox forces the call at once.',
    ours: 'It means no timeout, as in the standard.',
  },
];
