import { Map } from '../host/builtins.js';
import { requireCallback } from './arguments.js';

export interface ImmediatePlatform {
  /** Jest's jsdom has none. */
  readonly MessageChannel?: typeof MessageChannel;
  setTimeout(callback: () => void): unknown;
  addEventListener(type: 'pageshow', listener: () => void): void;
}

export interface Immediates {
  setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  clearImmediate(handle?: number): void;
  hasImmediates(): boolean;
}

/** Each immediate is one message, and so a task that no browser clamps or throttles. */
export function createImmediates({
  MessageChannel,
  setTimeout,
  addEventListener,
}: ImmediatePlatform): Immediates {
  const pending = new Map<number, () => unknown>();
  let lastHandle = 0;
  let lastRun = 0;
  let channel: MessageChannel | undefined;

  /** Runs the oldest that is no newer than `handle`, so the order holds even if a message is lost. */
  function run(handle: number): void {
    while (lastRun < handle) {
      const callback = pending.get(++lastRun);
      if (pending.delete(lastRun)) return void callback!();
    }
  }

  function post(handle: number): void {
    if (!MessageChannel) return void setTimeout(() => run(handle));
    if (!channel) {
      channel = new MessageChannel();
      channel.port1.onmessage = ({ data }) => run(data);
      // Firefox and WebKit drop a message that is under way as the page enters the back/forward
      // cache. HTML has it wait: https://html.spec.whatwg.org/#concept-task-runnable
      addEventListener('pageshow', () => pending.forEach((_, waiting) => post(waiting)));
    }
    channel.port2.postMessage(handle);
  }

  return {
    setImmediate(callback, ...args) {
      requireCallback('setImmediate', callback);
      pending.set(++lastHandle, () => callback(...args));
      post(lastHandle);
      return lastHandle;
    },
    clearImmediate(handle) {
      pending.delete(handle! | 0);
    },
    hasImmediates: () => pending.size > 0,
  };
}
