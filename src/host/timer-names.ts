import { Object } from './builtins.js';

export type TimerKind = 'timeout' | 'interval' | 'immediate' | 'animationFrame' | 'idleCallback';

/** The functions that set and cancel each kind of timer. */
export const FUNCTION_NAMES = {
  timeout: ['setTimeout', 'clearTimeout'],
  interval: ['setInterval', 'clearInterval'],
  immediate: ['setImmediate', 'clearImmediate'],
  animationFrame: ['requestAnimationFrame', 'cancelAnimationFrame'],
  idleCallback: ['requestIdleCallback', 'cancelIdleCallback'],
} as const;

export type TimerName = (typeof FUNCTION_NAMES)[TimerKind][number];

/** The ten globals. */
export const TIMER_NAMES = /* @__PURE__ */ Object.values(FUNCTION_NAMES).flat();
