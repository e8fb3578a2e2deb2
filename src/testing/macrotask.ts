export interface MacrotaskSource {
  /** Resolves in a real task, so after every microtask that is queued now, however deep. */
  nextTask(): Promise<void>;
  close(): void;
}

type Defer = (callback: () => void) => unknown;

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): { setImmediate?: Defer } };
}

/** Jest's jsdom hides Node's `setImmediate` and `MessageChannel`, but not its modules. */
function findNodeImmediate(): Defer | undefined {
  const setImmediate = (globalThis as NodeGlobals).process?.getBuiltinModule?.(
    'timers',
  ).setImmediate;
  const isFake = setImmediate !== undefined && 'clock' in setImmediate;
  return isFake ? undefined : setImmediate;
}

// Taken at load, because the timer globals may later be the very ones under test.
const nodeImmediate = findNodeImmediate();
const lastResort = 'MessageChannel' in globalThis ? undefined : globalThis.setTimeout;

export function openMacrotasks(): MacrotaskSource {
  const defer = nodeImmediate ?? lastResort;
  if (defer !== undefined) {
    return { nextTask: () => new Promise((resolve) => void defer(resolve)), close() {} };
  }
  const { port1, port2 } = new MessageChannel();
  return {
    nextTask: () =>
      new Promise((resolve) => {
        port1.onmessage = () => resolve();
        port2.postMessage(0);
      }),
    close: () => port1.close(),
  };
}
