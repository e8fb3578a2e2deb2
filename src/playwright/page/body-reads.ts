/* These run in the page. */
import type { PageGlobals } from './shared.js';

/** Resolves after the tasks that are queued. No fake clock holds a message. */
export function afterQueuedTasks(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** The reads of a whole response body that are under way, of those that began after the first call. */
export function watchBodyReads(): Set<Promise<unknown>> {
  const key = Symbol.for('frame-timers.body-reads');
  const globals = globalThis as unknown as PageGlobals;
  if (key in globals) return globals[key] as Set<Promise<unknown>>;
  const reading = new Set<Promise<unknown>>();
  Object.defineProperty(globals, key, { value: reading });
  const methods = Response.prototype as unknown as Record<string, () => Promise<unknown>>;
  for (const name of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text']) {
    const read = methods[name];
    if (read === undefined) continue;
    methods[name] = function (this: Response) {
      const body = read.call(this);
      reading.add(body);
      return body.finally(() => reading.delete(body));
    };
  }
  return reading;
}
