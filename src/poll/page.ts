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
export function listenToPage(
  type: string,
  listener: (event: Event) => void,
  signal: AbortSignal,
): void {
  globalThis.addEventListener?.(type, listener, true);
  signal.addEventListener('abort', () => globalThis.removeEventListener?.(type, listener, true));
}
