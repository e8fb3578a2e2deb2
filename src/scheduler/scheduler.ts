import { inheritContext } from './inheritance.js';
import { post } from './post.js';
import { asInterfaces, refuse, toDelay, toDictionary, toPriority, toSignal } from './web-idl.js';

/**
 * A bad argument throws inside the promise's executor, and so rejects, as Web IDL has it. Unlike an
 * engine's, the two methods need no `this`.
 */
export function defineScheduler(): Record<'scheduler' | 'Scheduler', Record<string, unknown>> {
  class Scheduler {
    constructor() {
      throw new TypeError('Illegal constructor');
    }

    postTask(callback: () => unknown, options: unknown = {}): Promise<unknown> {
      return new Promise((resolve, reject) => {
        if (typeof callback !== 'function') refuse('callback', 'a function', callback);
        const { delay, priority, signal } = toDictionary(options);
        const context = {
          priority: priority === undefined ? priority : toPriority(priority),
          signal: signal === undefined ? signal : toSignal(signal),
        };
        post(context, toDelay(delay), callback, resolve, reject);
      });
    }

    yield(): Promise<unknown> {
      return new Promise((resolve, reject) => {
        post(inheritContext(), 0, undefined, resolve, reject);
      });
    }
  }
  return { ...asInterfaces({ Scheduler }), scheduler: Object.create(Scheduler.prototype) } as never;
}
