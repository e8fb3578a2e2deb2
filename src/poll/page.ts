/* What a poll needs of the page, where there is one. */

/** Node has no `reportError`, and an uncaught error there would end the process. */
export function reportToPage(error: unknown): void {
  (globalThis.reportError ?? console.error)(error);
}

export function callAndReport<Value>(
  callback: ((value: Value) => unknown) | undefined,
  value: Value,
): void {
  try {
    callback?.(value);
  } catch (error) {
    reportToPage(error);
  }
}

/** Not by the `signal` option, which a simulated DOM refuses for Node's signals. */
function listenToPage(type: string, listener: (event: Event) => void, signal: AbortSignal): void {
  globalThis.addEventListener?.(type, listener, true);
  signal.addEventListener('abort', () => globalThis.removeEventListener?.(type, listener, true));
}

/** A test may send this event itself. An element's own event of that name is something else. */
export function onOnline(listener: () => void, signal: AbortSignal): void {
  function onEvent(event: Event): void {
    if (event.target === event.currentTarget && !('detail' in event)) listener();
  }
  listenToPage('online', onEvent, signal);
}

/** Tells when the browser is about to freeze or cache the page, and when it has brought it back. */
export function onLifecycle(listener: (isLeaving: boolean) => void, signal: AbortSignal): void {
  function onEvent({ isTrusted, type }: Event): void {
    if (isTrusted) listener(type === 'pagehide' || type === 'freeze');
  }
  for (const type of ['pagehide', 'freeze', 'pageshow', 'resume'])
    listenToPage(type, onEvent, signal);
}
