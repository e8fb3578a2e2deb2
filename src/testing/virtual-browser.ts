/*
 * A model of what a browser gives the runtime: timers, tasks, frames, idle periods and page states,
 * in virtual time. It knows nothing of the runtime's logic, so tests on it exercise the real one.
 */
import { nextOnGrid } from '../host/clock.js';
import type { Cancel, Host, PageState } from '../host/host.js';
import { MAX_NESTING, SHORT_DELAY } from '../timers/kinds.js';
import { createAgenda, INSTANT } from './agenda.js';
import type { Agenda, Source } from './agenda.js';

/** A hidden page's timers fire on whole multiples of this. */
const HIDDEN_TIMER_GRID = 1000;
const MAX_IDLE_PERIOD = 50;
/** Time stands still inside a callback, and a loop that waits for an idle deadline must end. */
const MAX_DEADLINE_READS = 10_000;
/** Far from any native handle, for a virtual host that is installed in a page. */
const FIRST_HANDLE = 100_000_000;

type Cancels = Map<unknown, Cancel>;

function cancelIn(cancels: Cancels, handle: unknown): void {
  cancels.get(handle)?.();
  cancels.delete(handle);
}

export interface VirtualBrowser {
  readonly host: Host;
  time: number;
  /** How long the computer has slept. The monotonic clock leaves it out. */
  timeAsleep: number;
  /** 0 stops frames, as in an off-screen iframe. */
  refreshRate: number;
  lastHandle: number;
  /** HTML's timer nesting level, of the task under way. */
  nesting: number;
  /** A closed browser runs nothing more. */
  isClosed: boolean;
  /** Called when the runtime asks for anything. */
  onRequest?(): void;
  readonly agenda: Agenda;
  setPageState(state?: PageState): void;
  /** How many tasks of each source have run. A timeout with no delay counts as a `task`. */
  readonly counts: Record<Source, number>;
}

export function createVirtualBrowser(refreshRate = 60): VirtualBrowser {
  const agenda = createAgenda(putOff, () => browser.onRequest?.());
  const watchers = new Set<() => void>();
  /** Each kind of timer is cancelled by its own function alone. */
  const [timeouts, immediates, frames, idleCallbacks] = [0, 1, 2, 3].map(() => new Map()) as [
    Cancels,
    Cancels,
    Cancels,
    Cancels,
  ];
  let state: PageState = 'visible';
  let idleEndsAt = 0;

  function putOff(source: Source, time: number): number {
    if (state === 'cached') return Infinity;
    if (source === 'frame') {
      const { refreshRate: rate } = browser;
      const refreshes = Math.floor((time * rate) / 1000 + INSTANT) + 1;
      return state === 'visible' && rate > 0 ? (refreshes * 1000) / rate : Infinity;
    }
    const isThrottled = source === 'timer' && state === 'hidden';
    return isThrottled ? Math.ceil(time / HIDDEN_TIMER_GRID) * HIDDEN_TIMER_GRID : time;
  }

  /** Gives the handle, which lasts until the callback runs. */
  function post(
    cancels: Cancels,
    source: Source,
    time: number,
    callback: () => void,
    handle = ++browser.lastHandle,
  ): number {
    const run = (): void => {
      cancels.delete(handle);
      callback();
    };
    cancels.set(
      handle,
      agenda.add(source, time, () => [run]),
    );
    return handle;
  }

  /** https://html.spec.whatwg.org/#timer-initialisation-steps */
  function createSetter(repeats: boolean): Host['setTimeout'] {
    return (handler, delay = 0) => {
      const source = typeof handler === 'function' ? undefined : String(handler);
      const handle = ++browser.lastHandle;
      function start(nesting: number, from: number): void {
        const wait = Math.max(delay, nesting > MAX_NESTING ? SHORT_DELAY : repeats ? 1 : 0);
        const time = wait > 0 ? nextOnGrid(from, wait, browser.time) : from;
        const ring = (): void => {
          browser.nesting = nesting + 1;
          if (repeats) start(nesting + 1, time);
          if (source === undefined) (handler as () => void)();
          else globalThis.eval(source);
        };
        post(timeouts, wait > 0 ? 'timer' : 'task', time, ring, handle);
      }
      start(browser.nesting, browser.time);
      return handle;
    };
  }

  const frameCallbacks = new Set<(timestamp: number) => void>();
  let cancelFrame: Cancel | undefined;

  function* runFrame(): Iterable<() => void> {
    const frameLength = 1000 / browser.refreshRate;
    const timestamp = Math.floor(browser.time / frameLength + INSTANT) * frameLength;
    cancelFrame = undefined;
    for (const callback of [...frameCallbacks]) {
      if (frameCallbacks.delete(callback)) yield () => callback(timestamp);
    }
  }

  function requestAnimationFrame(callback: (timestamp: number) => void): number {
    const handle = ++browser.lastHandle;
    const run = (timestamp: number): void => {
      frames.delete(handle);
      callback(timestamp);
    };
    frameCallbacks.add(run);
    cancelFrame ??= agenda.add('frame', browser.time, runFrame);
    frames.set(handle, () => {
      frameCallbacks.delete(run);
      if (frameCallbacks.size === 0) cancelFrame = void cancelFrame?.();
    });
    return handle;
  }

  /** A period ends at the next task. A callback that asks again waits for that end. */
  function requestIdleCallback(
    callback: (deadline: IdleDeadline) => void,
    { timeout = Infinity }: IdleRequestOptions = {},
  ): number {
    const forcedAt = browser.time + timeout;
    return post(
      idleCallbacks,
      'idle',
      Math.min(Math.max(browser.time, idleEndsAt), forcedAt),
      () => {
        const didTimeout = browser.time >= forcedAt;
        const endsAt = didTimeout ? 0 : browser.time + MAX_IDLE_PERIOD;
        let reads = 0;
        const findEnd = (): number => Math.min(endsAt, nextBusyTime());
        idleEndsAt = Math.max(findEnd(), browser.time + 1);
        const timeRemaining = (): number =>
          ++reads > MAX_DEADLINE_READS
            ? 0
            : Math.max(Math.min(findEnd(), idleEndsAt) - browser.time, 0);
        callback({ didTimeout, timeRemaining });
      },
    );
  }

  const nextBusyTime = (): number => agenda.nextTime(['timer', 'task', 'frame']);

  const host: Host = {
    kind: 'virtual',
    setTimeout: createSetter(false),
    setInterval: createSetter(true),
    setImmediate: (callback) => post(immediates, 'task', browser.time, callback),
    postTask: (callback) => void agenda.add('task', browser.time, () => [callback]),
    requestAnimationFrame,
    requestIdleCallback,
    clearTimeout: (handle) => cancelIn(timeouts, handle),
    clearInterval: (handle) => cancelIn(timeouts, handle),
    clearImmediate: (handle) => cancelIn(immediates, handle),
    cancelAnimationFrame: (handle) => cancelIn(frames, handle),
    cancelIdleCallback: (handle) => cancelIn(idleCallbacks, handle),
    privateHandles: new Set(),
    now: () => browser.time,
    wallNow: () => browser.time + browser.timeAsleep,
    pageState: () => state,
    isGone: () => browser.isClosed,

    watchPage(onChange) {
      watchers.add(onChange);
      return () => void watchers.delete(onChange);
    },

    openWorkerClock(_, onRing) {
      let cancel: Cancel | undefined;
      return {
        setDelay(delay) {
          cancel?.();
          if (delay >= 0) cancel = agenda.add('task', browser.time + delay, () => [onRing]);
        },
        close: () => cancel?.(),
      };
    },
  };

  const browser: VirtualBrowser = {
    host,
    time: 0,
    timeAsleep: 0,
    refreshRate,
    lastHandle: FIRST_HANDLE,
    nesting: 0,
    isClosed: false,
    agenda,
    counts: { timer: 0, task: 0, frame: 0, idle: 0 },

    setPageState(newState = state) {
      state = newState;
      for (const watcher of [...watchers]) watcher();
    },
  };
  return browser;
}
