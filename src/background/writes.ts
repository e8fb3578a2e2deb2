/* Watches what a page does for others to see. Under `doze`, a timer that does so stays awake. */
import { realm } from '../builtins.js';
import type { Cancel } from '../host/host.js';
import { WeakMap } from '../host/platform.js';
import { watchCalls } from './watch-calls.js';

export type Write = 'request' | 'socket' | 'storage';

export interface WriteListener {
  /** The arguments of a call are read only while this is true. */
  isListening(): boolean;
  onWrite(write: Write): void;
}

const changesState = (method: unknown = 'GET'): boolean => !/^(get|head)$/i.test(`${method}`);

/** Returns what undoes it. */
function watchWrites(getListener: () => WriteListener | undefined): Cancel {
  const undos: Cancel[] = [];
  /** Of each `XMLHttpRequest`. */
  const methods = WeakMap && new WeakMap<object, unknown>();

  function watch(
    owner: object | undefined,
    name: string,
    write: Write,
    isWrite: (args: unknown[], self: object) => boolean = () => true,
  ): void {
    function afterCall(result: unknown, self: object, args: unknown[]): unknown {
      try {
        const listener = getListener();
        if (listener?.isListening() === true && isWrite(args, self)) listener.onWrite(write);
      } catch {
        // A getter among the arguments has thrown, which `fetch` reports in its own way.
      }
      return result;
    }
    undos.push(...watchCalls(owner, name, afterCall));
  }

  const requests = realm.XMLHttpRequest?.prototype;
  undos.push(
    ...watchCalls(requests, 'open', (result, request: object, [method]) => {
      methods?.set(request, method);
      return result;
    }),
  );
  // One that was opened before we watched may be a write.
  watch(requests, 'send', 'request', (_, request) => changesState(methods?.get(request) ?? ''));
  watch(realm, 'fetch', 'request', ([input, init]) =>
    changesState((init as RequestInit | null)?.method ?? (input as Request).method),
  );
  watch(realm.Navigator?.prototype, 'sendBeacon', 'request');
  watch(realm.WebSocket?.prototype, 'send', 'socket');
  watch(realm.Storage?.prototype, 'setItem', 'storage', (_, area) => area === realm.localStorage);
  watch(realm.IDBDatabase?.prototype, 'transaction', 'storage', ([, mode]) => mode === 'readwrite');
  return () => undos.forEach((undo) => undo());
}

export function createWriteSwitch(getListener: () => WriteListener | undefined): {
  setWatching(shouldWatch: boolean): void;
} {
  let stop: Cancel | undefined;
  return {
    setWatching(shouldWatch) {
      if (shouldWatch) return void (stop ??= watchWrites(getListener));
      stop?.();
      stop = undefined;
    },
  };
}
