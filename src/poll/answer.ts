/** The one promise that all waiting calls of `refresh()` share. */
export interface Answer<Value> {
  isAwaited(): boolean;
  ask(): Promise<Value>;
  resolve(value: Value): void;
  reject(error: unknown): void;
}

export function createAnswer<Value>(): Answer<Value> {
  let promise: Promise<Value> | undefined;
  let settlers: Pick<Answer<Value>, 'resolve' | 'reject'> | undefined;

  function take(): typeof settlers {
    const taken = settlers;
    promise = settlers = undefined;
    return taken;
  }

  return {
    isAwaited: () => promise !== undefined,
    ask() {
      promise ??= new Promise((resolve, reject) => (settlers = { resolve, reject }));
      // A failure has `onError`, so the caller is free to ignore it here.
      promise.catch(() => {});
      return promise;
    },
    resolve: (value) => take()?.resolve(value),
    reject: (error) => take()?.reject(error),
  };
}
