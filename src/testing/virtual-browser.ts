/*
 * A model of what a browser gives the runtime: tasks, timers, frames and page states, in virtual
 * time. It knows nothing of the runtime's logic, so tests on it exercise the real one.
 */
import type { Cancel, Host, PageState, Step, TurnSource } from '../host/host.js';
import { runSingleStep } from '../host/single-step.js';
import { roundTime, TIME_STEP } from '../loop/time.js';
import { SHORT_DELAY } from '../loop/timer.js';
import { createAgenda } from './agenda.js';
import type { Agenda, Work } from './agenda.js';

/** A hidden page's native timers fire on whole multiples of this. */
const HIDDEN_TIMER_GRID = 1000;
const MAX_STEPS = 1000;
/** Far from any native handle, for a virtual host that is installed in a page. */
const FIRST_HANDLE = 100_000_000;

export interface VirtualBrowser {
  readonly host: Host;
  time: number;
  /** How long the computer has slept. The monotonic clock leaves it out. */
  timeAsleep: number;
  /** 0 stops frames, as in an off-screen iframe. */
  refreshRate: number;
  lastHandle: number;
  /** A closed browser runs nothing more. */
  isClosed: boolean;
  /** Ends each turn with its first callback, so that its microtasks start no nested timers. */
  hasSingleStepTurns: boolean;
  /** Called when the runtime asks for anything. */
  onRequest?(): void;
  readonly agenda: Agenda;
  setPageState(state?: PageState): void;
  /** What was delivered to the runtime. */
  readonly counts: { frames: number; wakeUps: number; tasks: number };
}

function* turn(step: Step): Iterable<() => void> {
  let goesOn = true;
  for (let position = 1; goesOn && position <= MAX_STEPS; position++) {
    const place = position === 1 ? 'first' : position === MAX_STEPS ? 'last' : 'middle';
    yield () => void (goesOn = step(place));
  }
}

/** `post` has a piece of work run later. */
function openTurns(browser: VirtualBrowser, step: Step, post: (work: Work) => Cancel): TurnSource {
  let cancel: Cancel | undefined;
  return {
    requestTurn() {
      cancel ??= post(() => {
        cancel = undefined;
        return browser.hasSingleStepTurns ? [() => runSingleStep(step)] : turn(step);
      });
    },
    close: () => cancel?.(),
  };
}

export function createVirtualBrowser(refreshRate = 60): VirtualBrowser {
  const agenda = createAgenda(() => browser.onRequest?.());
  const watchers = new Set<(state: PageState) => void>();
  const frameTurns = new Set<Work>();
  const frameCallbacks = new Set<Work>();
  let state: PageState = 'visible';
  let cancelFrame: Cancel | undefined;
  let timestamp = 0;

  /** The number of the last refresh at or before `time`. */
  const refreshAt = (time: number): number =>
    Math.floor((time * browser.refreshRate) / 1000 + 1e-6);
  const timeOfRefresh = (count: number): number => (count * 1000) / browser.refreshRate;

  function* frame(): Iterable<() => void> {
    cancelFrame = undefined;
    browser.counts.frames++;
    timestamp = timeOfRefresh(refreshAt(browser.time));
    for (const list of [frameTurns, frameCallbacks]) {
      for (const work of [...list]) if (list.delete(work)) yield* work();
    }
    dropEmptyFrame();
  }

  function dropEmptyFrame(): void {
    if (frameTurns.size || frameCallbacks.size) return;
    cancelFrame?.();
    cancelFrame = undefined;
  }

  function addToFrame(list: Set<Work>, work: Work): Cancel {
    const requestedAt = browser.time;
    list.add(work);
    cancelFrame ??= agenda.add(
      () =>
        state === 'visible' && browser.refreshRate
          ? timeOfRefresh(refreshAt(requestedAt) + 1)
          : Infinity,
      frame,
    );
    return () => {
      list.delete(work);
      dropEmptyFrame();
    };
  }

  /** Nothing runs in the back/forward cache. */
  const unlessCached = (time: number): number => (state === 'cached' ? Infinity : time);

  /** The runtime's clock is rounded, and by it a timer must not fire early. */
  function timeAfter(delay: number): number {
    const time = roundTime(browser.time) + Math.max(delay, 0);
    return roundTime(time) < time ? roundTime(time) + TIME_STEP : time;
  }

  function setTimer(callback: () => void, delay: number): Cancel {
    const time = timeAfter(delay);
    const throttled = Math.ceil(time / HIDDEN_TIMER_GRID) * HIDDEN_TIMER_GRID;
    return agenda.addTimer(
      time,
      () => unlessCached(state === 'hidden' ? throttled : time),
      () => {
        browser.counts.wakeUps++;
        return [callback];
      },
    );
  }

  function postTask(work: Work): Cancel {
    const postedAt = browser.time;
    return agenda.add(
      () => unlessCached(postedAt),
      () => {
        browser.counts.tasks++;
        return work();
      },
    );
  }

  const host: Host = {
    now: () => browser.time,
    wallNow: () => browser.time + browser.timeAsleep,
    nextHandle: () => ++browser.lastHandle,
    isVirtual: true,
    setTimer,
    openWorkerClock() {
      let cancel: Cancel | undefined;
      return {
        setTimer(callback, delay) {
          const time = timeAfter(delay);
          return (cancel = agenda.add(
            () => unlessCached(time),
            () => [callback],
          ));
        },
        close: () => cancel?.(),
      };
    },
    requestFrame: (callback) => addToFrame(frameCallbacks, () => [() => callback(timestamp)]),
    openTasks: (step) => openTurns(browser, step, postTask),
    openFrameTurns: (step) => openTurns(browser, step, (work) => addToFrame(frameTurns, work)),

    watchPage(onState) {
      watchers.add(onState);
      onState(state);
      return () => void watchers.delete(onState);
    },

    startTimer(handler, delay, repeat) {
      const source = typeof handler === 'function' ? undefined : String(handler);
      const period = repeat === true ? Math.max(delay, SHORT_DELAY) : delay;
      let cancel = setTimer(function run() {
        if (repeat === true) cancel = setTimer(run, period);
        if (source === undefined) (handler as () => void)();
        else globalThis.eval(source);
      }, period);
      return [() => cancel(), NaN];
    },
  };

  const browser: VirtualBrowser = {
    host,
    time: 0,
    timeAsleep: 0,
    refreshRate,
    lastHandle: FIRST_HANDLE,
    isClosed: false,
    hasSingleStepTurns: false,
    agenda,
    counts: { frames: 0, wakeUps: 0, tasks: 0 },

    setPageState(newState = state) {
      state = newState;
      for (const watcher of watchers) watcher(state);
    },
  };
  return browser;
}
