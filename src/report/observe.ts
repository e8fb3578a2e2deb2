/* Turns a runtime's events into counts, for each stay in the background. */
import type { Output } from '../background/output.js';
import type { Past } from './past-runs.js';
import type { ReportPort, TimerFacts } from './port.js';
import { createPlaces } from './places.js';
import type { Counts, Place } from './types.js';
import { createWakeUpCounter } from './wake-ups.js';

/** As a visible page unloads it is hidden for up to this many milliseconds, which is no stay. */
const UNLOADING = 250;
const PAGE_EVENTS = ['pagehide', 'pageshow', 'freeze'];

/** What is told of one stay. Its methods run inside the loop, and must not throw. */
export interface Stay {
  noteWakeUp(): void;
  noteAwake(reasons: string[]): void;
  count(place: Place, counts: Partial<Counts>, past: Past): void;
  /** What else to count of a request or a write. */
  countOutput?(output: Output): Partial<Counts>;
  /** The browser may discard a frozen page with no other event. `hiddenFor` then starts again. */
  freeze?(hiddenFor: number): void;
  end(hiddenFor: number, cause: 'return' | 'pagehide'): void;
}

interface Observation {
  hear(type: string, timer?: TimerFacts, output?: Output): void;
  freeze(): void;
  end(cause: 'return' | 'pagehide'): void;
}

/** Frames and idle time are not owed by any deadline. */
const wasHeld = ({ kind, heldFor }: TimerFacts): boolean =>
  heldFor > 0 && (kind === 'timeout' || kind === 'interval');

function observeStay(port: ReportPort, stay: Stay): Observation {
  const places = createPlaces(port);
  const wakeUps = createWakeUpCounter();
  let startedAt = port.now();
  let running: { place: Place; past: Past; since: number } | undefined;

  const count = (timer: TimerFacts, counts: Partial<Counts>): void =>
    stay.count(places.of(timer), counts, timer.past);

  function endRun(): void {
    if (running === undefined) return;
    const now = port.now();
    stay.count(running.place, { busy: now - running.since }, running.past);
    wakeUps.noteEnd(now);
    running = undefined;
  }

  function startRun(timer: TimerFacts): void {
    // A fake clock fires one timer after another, with no microtasks between.
    endRun();
    if (wakeUps.isNewWakeUp(port.now(), timer)) stay.noteWakeUp();
    const place = { ...places.of(timer), awakeBecause: timer.awakeBecause };
    stay.count(place, { runs: 1, heldFor: wasHeld(timer) ? timer.heldFor : 0 }, timer.past);
    running = { place, past: timer.past, since: port.now() };
    void Promise.resolve().then(endRun);
  }

  /** Counts what is still under way, and gives the time since the last call. */
  function settle(): number {
    const hiddenFor = port.now() - startedAt;
    startedAt += hiddenFor;
    endRun();
    for (const timer of port.timers().filter(wasHeld)) {
      count(timer, { heldFor: Math.min(timer.heldFor, hiddenFor) });
    }
    return hiddenFor;
  }

  void Promise.resolve().then(places.learnWrappers);

  return {
    hear(type, timer, output) {
      if (type === 'background') stay.noteAwake(port.awake());
      else if (type === 'fire') startRun(timer!);
      else if (type === 'output') count(timer!, { requests: 1, ...stay.countOutput?.(output!) });
      else if (type === 'store' && stay.countOutput) count(timer!, stay.countOutput(output!));
      else if (type === 'wake' && wakeUps.isNewWakeUp(port.now())) stay.noteWakeUp();
      else if (type === 'cancel' && wasHeld(timer!)) {
        count(timer!, { cancelled: 1, heldFor: timer!.heldFor });
      }
    },
    freeze: () => stay.freeze?.(settle()),
    end(cause) {
      if (cause === 'return' || port.now() - startedAt >= UNLOADING) stay.end(settle(), cause);
    },
  };
}

/** Calls `startStay` each time that the runtime enters the background. Returns what stops it. */
export function observe(port: ReportPort, startStay: () => Stay): () => void {
  let observation: Observation | undefined;
  let isAway = false;
  /** From `pagehide` until the page is shown again. Time in the back/forward cache is not reported. */
  let isPageGone = false;

  function end(cause: 'return' | 'pagehide'): void {
    const ending = observation;
    observation = undefined;
    isPageGone = cause === 'pagehide';
    ending?.end(cause);
  }

  function onPageEvent({ type, target, currentTarget }: Event): void {
    if (target !== globalThis.document && target !== currentTarget) return;
    if (type === 'pagehide') end(type);
    else if (type === 'freeze') observation?.freeze();
    else isPageGone &&= isAway;
  }

  function hear(type: string, timer?: TimerFacts, output?: Output): void {
    isAway = type !== 'foreground';
    if (type === 'return') end(type);
    else if (!isAway) observation = undefined;
    else if (!isPageGone)
      (observation ??= observeStay(port, startStay())).hear(type, timer, output);
  }

  const stopListening = port.listen(hear);
  // `freeze` does not bubble.
  const capture = { capture: true };
  for (const type of PAGE_EVENTS) globalThis.addEventListener?.(type, onPageEvent, capture);
  return () => {
    for (const type of PAGE_EVENTS) globalThis.removeEventListener?.(type, onPageEvent, capture);
    stopListening();
  };
}
