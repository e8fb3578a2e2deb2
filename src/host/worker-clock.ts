import { realm, String } from './builtins.js';
import type { WorkerClock } from './host.js';

/** The whole worker: it holds one delay, and a negative one cancels. Also `dist/clock-worker.js`. */
export const WORKER_SOURCE =
  'let t;onmessage=e=>{clearTimeout(t);if(e.data>=0)t=setTimeout(postMessage,e.data,0)}';

interface ScriptUrlPolicy {
  createScriptURL(url: unknown): unknown;
}

interface TrustedTypes {
  isScriptURL(url: unknown): boolean;
  createPolicy(name: string, rules: ScriptUrlPolicy): ScriptUrlPolicy;
}

const { Blob, URL, Worker, trustedTypes } = realm as typeof realm & { trustedTypes: TrustedTypes };

/** A page may allow a policy's name only once. */
let policy: ScriptUrlPolicy | undefined;

function trust(url: unknown): unknown {
  try {
    if (trustedTypes.isScriptURL(url)) return url;
    policy ??= trustedTypes.createPolicy('frame-timers', { createScriptURL: String });
    return policy.createScriptURL(url);
  } catch {
    // The browser has no Trusted Types, or the page refuses our policy. `new Worker` decides.
    return url;
  }
}

export function openWorkerClock(
  url: unknown,
  onRing: () => void,
  onFail: (cause: string) => void,
): WorkerClock {
  const source = url ?? URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  const worker = new Worker(trust(source) as string);
  worker.onmessage = onRing;
  worker.onerror = (event) => {
    event.preventDefault();
    onFail(event.message || `${source} was blocked or did not load`);
  };
  return {
    setDelay: (delay) => worker.postMessage(delay),
    close: () => worker.terminate(),
  };
}
