/*
 * Watches what a page does for others to see. Under `doze` a timer that writes stays awake, and a
 * report counts each timer's requests. Both listen to the same wrappers.
 */
import { realm, removeFrom } from '../builtins.js';
import type { Cancel } from '../host/host.js';
import { WeakMap } from '../host/platform.js';
import type { Channel, OutputListener } from '../report-port.js';
import { watchCalls } from './watch-calls.js';

/** Says whether a call is a write. With `undefined`, it is no output at all. */
type Judge = (args: unknown[], self: object) => boolean | undefined;

const listeners: OutputListener[] = [];
/** The latest comes first, since `open` has two wrappers. */
let undos: Cancel[] = [];
/** Of each `XMLHttpRequest`. It is `TOLD` once the listeners have heard of the request. */
let methods: WeakMap<object, unknown> | undefined;
const TOLD = {};
/** A wrapper of the page's may have one of ours on each side. Only the inner one tells of the call. */
const innermost: Record<string, Judge> = {};

const changesState = (method: unknown = 'GET'): boolean => !/^(get|head)$/i.test(`${method}`);

function watch(owner: object | undefined, name: string, channel: Channel, judge: Judge): void {
  function afterCall(result: unknown, self: object, args: unknown[]): unknown {
    try {
      const listening = listeners.filter((listener) => listener.isListening());
      if (listening.length === 0 || innermost[channel + name] !== judge) return result;
      const isWrite = judge(args, self);
      if (isWrite !== undefined) for (const one of listening) one.onOutput(channel, isWrite);
    } catch {
      // A getter among the arguments has thrown, which `fetch` reports in its own way.
    }
    return result;
  }
  undos.unshift(
    ...watchCalls(owner, name, afterCall, () => void (innermost[channel + name] = judge)),
  );
}

/** A request counts at `open` if a timer calls that, because axios calls `send` in a later task. */
function judgeRequest(_: unknown[], request: object): boolean | undefined {
  // One that was opened before we watched may be a write.
  const method = methods?.get(request) ?? '';
  methods?.set(request, TOLD);
  return method === TOLD ? undefined : changesState(method);
}

/** Wraps the functions as they are now, if anything listens. A test may have put a mock in place. */
export function renewOutputWatch(): void {
  for (const undo of undos) undo();
  undos = [];
  if (listeners.length === 0) return;
  watch(realm.WebSocket?.prototype, 'send', 'socket', () => true);
  if (listeners.every(({ hearsOnlySockets }) => hearsOnlySockets)) return;
  methods ??= WeakMap && new WeakMap();
  const requests = realm.XMLHttpRequest?.prototype;
  undos.unshift(
    ...watchCalls(requests, 'open', (result, request: object, [method]) => {
      methods?.set(request, method);
      return result;
    }),
  );
  for (const name of ['open', 'send']) watch(requests, name, 'request', judgeRequest);
  watch(realm, 'fetch', 'request', ([input, init]) =>
    changesState((init as RequestInit | null)?.method ?? (input as Request).method),
  );
  watch(realm.Navigator?.prototype, 'sendBeacon', 'request', () => true);
  watch(realm.Storage?.prototype, 'setItem', 'storage', (_, area) =>
    area === realm.localStorage ? true : undefined,
  );
  watch(realm.IDBDatabase?.prototype, 'transaction', 'storage', ([, mode]) =>
    mode === 'readwrite' ? true : undefined,
  );
}

/** Each function is restored when the last listener that needs it stops. */
export function watchOutput(listener: OutputListener): Cancel {
  listeners.push(listener);
  renewOutputWatch();
  return () => {
    removeFrom(listeners, listener);
    renewOutputWatch();
  };
}
