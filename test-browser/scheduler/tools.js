export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** The name of the error that a call throws or rejects with, or the reason if it is no error. */
export async function failureOf(call) {
  try {
    await call();
    return 'no failure';
  } catch (error) {
    return error.name ?? error;
  }
}

/** `done()` waits for all that was posted, and gives the order in which it ran. */
export function createLog() {
  const names = [];
  const promises = [];
  const add = (name) => void names.push(name);
  const postCallback = (callback, options) => {
    promises.push(scheduler.postTask(callback, options).catch(({ name }) => add(name)));
  };
  return {
    add,
    postCallback,
    post: (name, options) => postCallback(() => add(name), options),
    async done() {
      for (const promise of promises) await promise;
      return names.join(' ');
    },
  };
}

export const BLOCKING = { priority: 'user-blocking' };
export const BACKGROUND = { priority: 'background' };
