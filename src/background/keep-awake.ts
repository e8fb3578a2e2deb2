import { removeFrom } from '../builtins.js';
import { checkOptions, oneOf, SIGNAL, TEXT } from '../rules.js';
import { disposable } from '../disposable.js';
import type { Disposable } from '../disposable.js';
import type { Background } from './background.js';
import type { AwakeRequest } from './page.js';

export interface AwakeSettings {
  /** The least that timers which follow the page's policy get. Default: `throttle`. */
  background?: 'throttle' | 'run';
  /** Ends it, as the function that is returned does. */
  signal?: AbortSignal;
  /** Shown by the inspector. */
  label?: string;
}

export type EndKeepAwake = (() => void) & Disposable;

/** `getBackground` gives another one while virtual time has the runtime. */
export function startKeepingAwake(
  getBackground: () => Pick<Background, 'page' | 'applySettings'>,
  options: AwakeSettings,
): EndKeepAwake {
  const rules = { background: oneOf('throttle', 'run'), signal: SIGNAL, label: TEXT };
  const { background = 'throttle', signal, label } = checkOptions(options, rules);
  const first = getBackground();
  const request: AwakeRequest = { background, label };

  function end(): void {
    signal?.removeEventListener('abort', end);
    for (const { page, applySettings } of [first, getBackground()]) {
      removeFrom(page.awakeRequests, request);
      applySettings();
    }
  }

  if (signal?.aborted !== true) {
    signal?.addEventListener('abort', end);
    first.page.awakeRequests.push(request);
    first.applySettings();
  }
  return disposable(end, end);
}
