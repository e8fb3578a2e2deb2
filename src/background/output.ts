/*
 * Watches what a run does for others to see: its requests and its writes. Each platform function has
 * one wrapper, however many parts listen. Outside a run, a wrapper only passes the call on.
 */
import { realm, WeakMap } from '../host/builtins.js';
import type { Cancel } from '../host/host.js';
import { emit } from '../timers/events.js';
import type { Context } from './page.js';
import { compileRequests, findNamed } from './requests.js';
import {
  currentRun,
  enterRun,
  followEvents,
  isUnderWay,
  noteNamedRequest,
  noteOtherRequest,
  noteWrite,
} from './runs.js';
import type { Run } from './runs.js';
import { watchCalls } from './watch-calls.js';

export interface Output {
  readonly channel: 'request' | 'socket' | 'storage';
  /** Of a request, as the page gave them. */
  readonly method?: unknown;
  readonly url?: unknown;
  readonly body?: unknown;
}

const STORAGE: Output = { channel: 'storage' };
const BODY_READERS = ['json', 'text', 'arrayBuffer', 'blob'];

const followsRequests = ({ timer }: Run): boolean =>
  !!timer.timing.page.context.watch?.seesRequests;

function noteOutput(run: Run, output: Output): void {
  const { channel, method = 'GET' } = output;
  const { timing } = run.timer;
  const named = channel === 'request' && findNamed(timing.page.context.watch?.named ?? [], output);
  if (named) noteNamedRequest(run, named);
  else if (channel === 'request' && /^(GET|HEAD)$/i.test(`${method}`)) noteOtherRequest(run);
  else noteWrite(run, channel === 'socket');
  emit('output', timing, run.timer, output);
}

function request(method: unknown, url?: unknown, body?: unknown): Output {
  return { channel: 'request', method, url, body };
}

/** The body of a `Request` is a stream, which we must not consume. */
function describeFetch(args: unknown[]): Output {
  const [input, init] = args as [Request, RequestInit?];
  return request(init?.method ?? input.method, input.url ?? input, init?.body);
}

async function followNative(run: Run, promise: unknown): Promise<unknown> {
  try {
    return await promise;
  } finally {
    void enterRun(run);
  }
}

/** The global `Promise` may be a library's. */
const NativePromise = /* @__PURE__ */ (() => (async () => {})().constructor)();

/** The page gets the new promise, so that a rejection which it ignores is still reported. */
function follow(run: Run, result: unknown): unknown {
  const promise = result as Promise<unknown> | undefined;
  if (!followsRequests(run) || typeof promise?.finally !== 'function') return result;
  // Under zone.js, `finally` would give zone's own kind of promise, which fires no `unhandledrejection`.
  if (promise.constructor === NativePromise) return followNative(run, promise);
  return promise.finally(() => void enterRun(run));
}

/** `describe` says what the call has put out, if anything. */
function watch<Self>(
  owner: object | undefined,
  name: string,
  describe?: (args: unknown[], self: Self) => Output | false | undefined,
  isFollowed = false,
): Cancel {
  return watchCalls(owner, name, (result: unknown, self: Self, args) => {
    const run = currentRun();
    if (!run) return result;
    try {
      const output = describe?.(args, self);
      if (output) noteOutput(run, output);
    } catch {
      // An argument cannot be read, which `fetch` reports in its own way.
    }
    return isFollowed ? follow(run, result) : result;
  });
}

/** An XHR belongs to the run that opens it, because axios sends it in a later task. */
function watchXhr(): Cancel[] {
  const prototype = realm.XMLHttpRequest?.prototype;
  const opened = new WeakMap<object, { run: Run; args: unknown[] }>();
  // The event names its request in the listener's microtasks too.
  const findRunOfEvent = (): Run | undefined => opened.get(realm.event?.target as object)?.run;
  return [
    watchCalls(prototype, 'open', (_, xhr: object, args) => {
      const run = currentRun();
      if (!run) opened.delete(xhr);
      else opened.set(xhr, { run, args });
      if (run && followsRequests(run)) followEvents(findRunOfEvent);
    }),
    watchCalls(prototype, 'send', (_, xhr: object, [body]) => {
      // One that no run has opened may be a write.
      const { run = currentRun(), args: [method, url] = ['POST'] } = opened.get(xhr) ?? {};
      if (isUnderWay(run)) noteOutput(run, request(method, url, body));
    }),
    () => followEvents(undefined),
  ];
}

const WRAPPERS = {
  sockets: (): Cancel[] => [
    watch(realm.WebSocket?.prototype, 'send', () => ({ channel: 'socket' })),
  ],
  requests: (): Cancel[] => [
    ...watchXhr(),
    watch(realm, 'fetch', describeFetch, true),
    watch(realm, 'fetchLater', () => request('POST')),
    watch(realm.Navigator?.prototype, 'sendBeacon', (args) => request('POST', ...args)),
    ...BODY_READERS.map((name) => watch(realm.Response?.prototype, name, undefined, true)),
    watch(realm.ReadableStreamDefaultReader?.prototype, 'read', undefined, true),
    ...['setItem', 'removeItem', 'clear'].map((name) =>
      watch(realm.Storage?.prototype, name, (_, area) => area === realm.localStorage && STORAGE),
    ),
    ...['set', 'delete'].map((name) => watch(realm.CookieStore?.prototype, name, () => STORAGE)),
    watch(realm.Document?.prototype, 'cookie', () => STORAGE),
    watch(
      realm.IDBDatabase?.prototype,
      'transaction',
      ([, mode]) => mode === 'readwrite' && STORAGE,
    ),
  ],
};

const users = { sockets: 0, requests: 0 };
const undos = { sockets: [] as Cancel[], requests: [] as Cancel[] };

/**
 * The functions are restored when the last part that needs them stops. `rewraps` is for a test, which
 * may have put a mock in their place.
 */
export function watchOutput(kind: keyof typeof WRAPPERS, rewraps?: boolean): Cancel {
  const unwrap = (): void => undos[kind].splice(0).forEach((undo) => undo());
  if (users[kind]++ === 0 || rewraps) {
    unwrap();
    undos[kind] = WRAPPERS[kind]();
  }
  return () => void (--users[kind] === 0 && unwrap());
}

/** Watches only what the context's settings need, until the function that it returns is called. */
export function watchOutputFor(context: Context, rewraps?: boolean): Cancel {
  const { background, requests } = context.settings;
  const isAutomatic = background === 'auto' || background === 'doze';
  const seesRequests = background === 'doze' || (isAutomatic && !!requests);
  const named = isAutomatic ? compileRequests(requests) : [];
  const stopRequests = seesRequests ? watchOutput('requests', rewraps) : undefined;
  let stopSockets: Cancel | undefined;
  const watchSockets = (): void => void (stopSockets ??= watchOutput('sockets', rewraps));
  if (isAutomatic) watchSockets();
  context.watch = { seesRequests, named, watchSockets };
  const { watch } = context;
  return () => {
    if (context.watch === watch) context.watch = undefined;
    stopRequests?.();
    stopSockets?.();
  };
}
