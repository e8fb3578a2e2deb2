import { Error, realm, String } from '../builtins.js';
import { ceil, max } from '../math.js';
import type { WorkerClock } from './host.js';
import { Blob, URL, Worker } from './platform.js';

/** The whole worker: it holds one delay, and a negative one cancels. Also `dist/clock-worker.js`. */
export const WORKER_SOURCE =
  'let t;onmessage=e=>{clearTimeout(t);if(e.data>=0)t=setTimeout(()=>postMessage(0),e.data)}';

interface ScriptUrlPolicy {
  createScriptURL(url: unknown): unknown;
}

interface TrustedTypes {
  isScriptURL(url: unknown): boolean;
  createPolicy(name: string, rules: ScriptUrlPolicy): ScriptUrlPolicy;
}

const { trustedTypes } = realm as unknown as { trustedTypes: TrustedTypes };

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

function createInlineUrl(): string {
  if (!URL || !Blob) throw new Error('the page has replaced URL or Blob');
  return URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
}

/** A worker's timers are not throttled in a hidden tab. */
export function openWorkerClock(url: unknown, onFail: (cause: string) => void): WorkerClock {
  if (!Worker) throw new Error('Worker is missing, or the page has replaced it');
  const source = url ?? createInlineUrl();
  const worker = new Worker(trust(source) as string);
  worker.onerror = (event) => {
    event.preventDefault();
    onFail(event.message || `${source} was blocked or did not load`);
  };
  return {
    setTimer(callback, delay) {
      worker.onmessage = callback;
      worker.postMessage(max(ceil(delay), 0));
      return () => worker.postMessage(-1);
    },
    close() {
      worker.terminate();
      if (url === undefined) URL!.revokeObjectURL(source as string);
    },
  };
}
