import { checkOptions, OBJECT, oneOf, SIGNAL, TEXT } from './rules.js';
import { applyContext } from './core.js';
import type { Core } from './core.js';
import { disposable } from './disposable.js';
import type { Disposable } from './disposable.js';
import type { AwakeRequest } from '../background/page.js';

export interface AwakeSettings {
  /** The least that timers which follow the page's policy get. Default: `throttle`. */
  background?: 'throttle' | 'run';
  /** Ends it, as the function that is returned does. */
  signal?: AbortSignal;
  /** Shown by the inspector. */
  label?: string;
}

export type EndKeepAwake = (() => void) & Disposable;

export function startKeepingAwake(core: Core, options: AwakeSettings): EndKeepAwake {
  const rules = {
    background: oneOf('throttle', 'run'),
    signal: SIGNAL,
    label: TEXT,
    runtime: OBJECT,
  };
  const { background = 'throttle', signal, label } = checkOptions(options, rules);
  const { awakeRequests } = core.context;
  const request: AwakeRequest = { background, label };

  function end(): void {
    signal?.removeEventListener('abort', end);
    awakeRequests.delete(request);
    applyContext(core);
  }

  if (!signal?.aborted) {
    signal?.addEventListener('abort', end);
    awakeRequests.add(request);
    applyContext(core);
  }
  return disposable(end, end);
}
