// Every intended difference from native timers. docs/differences.md shows the same entries in the
// same order. An entry with `missing` names a function that the given engines, or all, do not have.

export const DIFFERENCES = [
  // Timing
  {
    id: 'hidden-tab',
    title: 'Hidden tab',
    native: 'Timers go on, slowed to about one wake-up a second or fewer.',
    ours: 'That is the policy `native`. By default timers are held, and overdue ones fire once, in order, before the page hears of its return. Immediates and timeouts of 4 ms or less still run, until nested past five levels.',
    needsHiddenPage: true,
  },
  {
    id: 'tolerance',
    title: 'Shared wake-ups',
    native: 'Each timer wakes the page at its own deadline.',
    ours: 'A timer may be late by its `tolerance`, to share a wake-up with a later one.',
  },
  {
    id: 'in-the-frame',
    title: 'Timers in a frame',
    native: 'Each timer is a task.',
    ours: 'While frames are running, a timer whose tolerance reaches the next one runs in it, before animation callbacks.',
  },
  {
    id: 'frame-intervals',
    title: 'Intervals of one frame',
    native: 'An interval ignores the display.',
    ours: "One within a tenth of a frame's length requests frames and ticks in each, and so can be early.",
  },
  {
    id: 'numeric-threshold',
    title: 'A numeric `sleepThreshold`',
    native: 'No timer waits for a frame.',
    ours: 'Above 0, a timer that is due within it waits for a frame, and an interval ticks at most once a frame.',
  },
  {
    id: 'later-messages',
    title: 'Later messages',
    native: 'Chromium runs a zero-delay timeout before a message that is posted after it.',
    ours: 'A message that the same task posts may come first.',
  },
  {
    id: 'events-after-overdue',
    title: 'Events after an overdue timeout',
    native:
      "If a task outlasts a timeout that it set, Chromium first runs what the task's microtasks queue, such as `unhandledrejection`.",
    ours: 'The timeout may come first.',
  },
  {
    id: 'interval-phase',
    title: 'Interval phase',
    native: 'An engine may count the next tick from a late one, and drift.',
    ours: 'Ticks stay on multiples of the delay, counted from the call.',
  },
  {
    id: 'never-early',
    title: 'Never early',
    native: 'A timer keeps its own clock, so by a rounded `performance.now()` it may look early.',
    ours: 'Deadlines are kept by `performance.now()`, and by it a timeout is never early.',
  },
  {
    id: 'string-handlers',
    title: 'String handlers',
    native: 'Strings and functions share one queue.',
    ours: 'A string is run by the native function. It can pass a function that shares a later wake-up, and it is not held in a hidden tab.',
  },
  {
    id: 'idle-before-timeout',
    title: 'Idle time before a short timeout',
    native: 'An idle callback may run in the gap.',
    ours: 'No idle callback starts while an unclamped timeout of 4 ms or less is pending.',
  },
  {
    id: 'own-idle-periods',
    title: 'Idle time in WebKit',
    native: 'An engine knows of every task and frame.',
    ours: 'With no engine to ask, we see only our own. Unless our frames are running, a period lasts half a frame.',
  },

  // Handles
  {
    id: 'handle-values',
    title: 'Handle values',
    native: 'Small numbers, with one counter for each kind.',
    ours: 'They start about 500,000 above the native counter, and one counter serves all kinds.',
  },
  {
    id: 'saved-native-cancel',
    title: 'Cancelling through a saved function',
    native: 'Any reference to `clearTimeout` cancels any timeout.',
    ours: 'A cancel function saved before install cannot cancel our timers. Ours do cancel native ones.',
  },

  // The functions and their callbacks
  {
    id: 'window-event',
    title: '`window.event`',
    native: '`undefined` in a timer callback.',
    ours: 'May be the internal `message`, `toggle` or `finish` event that carries the callback, or the event of a return.',
  },
  {
    id: 'webkit-gesture',
    title: 'User gestures in WebKit',
    native:
      'WebKit hands a click on to a timeout of up to a second, which may then use the clipboard or open a pop-up.',
    ours: 'In WebKit the first 32 timeouts or intervals of a task keep the click, and share no wake-up. Later ones can lose it.',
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
    ours: 'Any `this` is accepted.',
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
  {
    id: 'idle-deadline-object',
    title: 'The idle deadline',
    native: 'An instance of `IdleDeadline`.',
    ours: 'An object with the same members and class string.',
  },

  // Where engines lack a function or disagree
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
    id: 'clamp-depth',
    title: 'Where the 4 ms clamp starts',
    native:
      'For a timeout set from six levels deep in Chromium, four in Firefox and ten in WebKit.',
    ours: 'From six levels deep, as in the HTML standard.',
  },
  {
    id: 'overdue-order',
    title: 'Overdue timers',
    native: 'Chromium can run a new zero-delay timeout before an older one that is overdue.',
    ours: 'The earlier deadline runs first.',
  },
  {
    id: 'idle-timeout-zero',
    title: 'An idle `timeout` of 0',
    native: 'Firefox forces the call at once.',
    ours: 'It means no timeout, as in the standard.',
  },
];
