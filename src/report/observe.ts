/* Turns a runtime's events into counts, for each stay in the background. */
import type { ReportPort, TimerFacts } from './port.js';
import { createPlaces } from './places.js';
import type { Counts, Place } from './types.js';
import { createWakeUpCounter } from './wake-ups.js';

/** As a visible page unloads it is hidden for up to this many milliseconds, which is no stay. */
const UNLOADING = 250;

/** What is told of one stay. Its methods run inside the loop, and must not throw. */
export interface Stay {
  noteWakeUp(): void;
  noteAwake(reasons: string[]): void;
  count(place: Place, counts: Partial<Counts>): void;
  end(hiddenFor: number, cause: 'return' | 'pagehide'): void;
}

interface Observation {
  hear(type: string, timer?: TimerFacts): void;
  end(cause: 'return' | 'pagehide'): void;
}

/** Frames and idle time are not owed by any deadline. */
const wasHeld = ({ kind, heldFor }: TimerFacts): boolean =>
  heldFor > 0 && (kind === 'timeout' || kind === 'interval');

function observeStay(port: ReportPort, stay: Stay): Observation {
  const startedAt = port.now();
  const places = createPlaces(port);
  const wakeUps = createWakeUpCounter();
  let lastPlace: Place | undefined;
  let runningSince: number | undefined;

  function endRun(): void {
    if (runningSince === undefined) return;
    const now = port.now();
    stay.count(lastPlace!, { busy: now - runningSince });
    wakeUps.noteEnd(now);
    runningSince = undefined;
  }

  function startRun(timer: TimerFacts): void {
    // A fake clock fires one timer after another, with no microtasks between.
    endRun();
    if (wakeUps.isNewWakeUp(port.now(), timer)) stay.noteWakeUp();
    lastPlace = { ...places.of(timer), awakeBecause: timer.awakeBecause };
    stay.count(lastPlace, { runs: 1, heldFor: wasHeld(timer) ? timer.heldFor : 0 });
    runningSince = port.now();
    void Promise.resolve().then(endRun);
  }

  void Promise.resolve().then(places.learnWrappers);

  return {
    hear(type, timer) {
      if (type === 'background') stay.noteAwake(port.awake());
      else if (type === 'fire') startRun(timer!);
      else if (type === 'output') stay.count(places.of(timer!), { requests: 1 });
      else if (type === 'wake' && wakeUps.isNewWakeUp(port.now())) stay.noteWakeUp();
      else if (type === 'cancel' && wasHeld(timer!)) {
        stay.count(places.of(timer!), { cancelled: 1, heldFor: timer!.heldFor });
      }
    },

    end(cause) {
      const hiddenFor = port.now() - startedAt;
      if (cause === 'pagehide' && hiddenFor < UNLOADING && lastPlace === undefined) return;
      endRun();
      for (const timer of port.timers().filter(wasHeld)) {
        stay.count(places.of(timer), { heldFor: Math.min(timer.heldFor, hiddenFor) });
      }
      stay.end(hiddenFor, cause);
    },
  };
}

/** Calls `startStay` each time that the runtime enters the background. Returns what stops it. */
export function observe(port: ReportPort, startStay: () => Stay): () => void {
  let observation: Observation | undefined;
  /** Time in the back/forward cache is not reported. */
  let isPageGone = false;

  function onPageHide(event: Event): void {
    if (event.target !== globalThis.document && event.target !== event.currentTarget) return;
    const ending = observation;
    observation = undefined;
    isPageGone = true;
    ending?.end('pagehide');
  }

  function hear(type: string, timer?: TimerFacts): void {
    if (type === 'return') observation?.end('return');
    if (type === 'return' || type === 'foreground') {
      observation = undefined;
      isPageGone = false;
    } else if (!isPageGone) {
      (observation ??= observeStay(port, startStay())).hear(type, timer);
    }
  }

  const stopListening = port.listen(hear);
  globalThis.addEventListener?.('pagehide', onPageHide);
  return () => {
    globalThis.removeEventListener?.('pagehide', onPageHide);
    stopListening();
  };
}
