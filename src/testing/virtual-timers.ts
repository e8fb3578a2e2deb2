/* Puts the global timer functions, and what Node and the browser build on them, on virtual time. */
import type { Host } from '../host/host.js';
import { originalName } from '../install/polyfill.js';
import { check, DURATION } from '../timers/rules.js';
import type { Runtime } from '../runtime.js';
import { TIMER_NAMES } from '../host/timer-names.js';
import { withNodeHandles } from './node-handles.js';
import { PROMISIFIED, spareNodeInternals } from './node-internals.js';
import type { Overrides } from './overrides.js';

interface TimerSettings {
  readonly dev?: boolean;
  readonly hasNodeHandles: boolean;
  isClosed(): boolean;
}

/** As the functions of `node:timers/promises` end, which `util.promisify` gives for Node's own timers. */
async function waitAsNode(
  runtime: Runtime,
  delay: number | undefined,
  value: unknown,
  { signal }: { signal?: AbortSignal } = {},
): Promise<unknown> {
  try {
    const ms = Number(delay);
    await runtime.sleep(ms >= 0 && ms < 2 ** 31 ? ms : 0, { signal });
    return value;
  } catch (cause) {
    const error = new Error('The operation was aborted', { cause });
    throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
  }
}

/** Returns a function that cancels the immediates that were set through the global. */
export function overrideTimers(
  overrides: Overrides,
  runtime: Runtime,
  { dev, hasNodeHandles, isClosed }: TimerSettings,
): () => void {
  // Any others were set by a library that saved the function at load, and go on in real time.
  const immediates: number[] = [];
  const plain: Runtime = {
    ...runtime,
    setImmediate(callback, ...args) {
      immediates.push(runtime.setImmediate(callback, ...args));
      return immediates.at(-1)!;
    },
  };
  const virtual = { ...plain, ...(hasNodeHandles && withNodeHandles(plain, isClosed)) };
  virtual.setTimeout = spareNodeInternals(virtual.setTimeout) as Runtime['setTimeout'];

  for (const name of TIMER_NAMES) {
    const original = originalName(name);
    if (dev === true && !(original in globalThis) && name in globalThis) {
      overrides.set(globalThis, original, Reflect.get(globalThis, name));
    }
    overrides.set(globalThis, name, virtual[name]);
  }
  overrides.set(virtual.setTimeout, PROMISIFIED, waitAsNode.bind(undefined, runtime));
  overrides.set(virtual.setImmediate, PROMISIFIED, waitAsNode.bind(undefined, runtime, 0));

  return () => {
    const pending = new Set(runtime.pending().map(({ handle }) => handle));
    for (const handle of immediates) if (pending.has(handle)) runtime.clearImmediate(handle);
  };
}

/** It is a timer of the browser's own: no policy holds it, and `pending()` does not list it. */
export function overrideAbortTimeout(overrides: Overrides, host: Host, onAbort: () => void): void {
  overrides.set(AbortSignal, 'timeout', function timeout(delay: number): AbortSignal {
    const ms = Math.trunc(delay);
    check('AbortSignal.timeout(ms)', ms, DURATION);
    const controller = new AbortController();
    host.setTimeout(() => {
      onAbort();
      controller.abort(new DOMException('The operation timed out.', 'TimeoutError'));
    }, ms);
    return controller.signal;
  });
}
