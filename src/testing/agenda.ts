import type { Cancel } from '../host/host.js';
import { heapInsert, heapRemove } from '../loop/heap.js';
import type { HeapItem } from '../loop/heap.js';
import { roundTime } from '../loop/time.js';

/** A task of the virtual browser. It yields after each callback, for the microtasks to run. */
export type Work = () => Iterable<() => void>;

export interface Appointment {
  /** Asked anew each time, because it depends on whether the page is hidden. */
  when(): number;
  readonly work: Work;
}

export interface Agenda {
  add(when: () => number, work: Work): Cancel;
  /** For one of many whose `when` always keep the order of their `time`. */
  addTimer(time: number, when: () => number, work: Work): Cancel;
  /** Removes and returns the first appointment that is due by `limit`. Ties go to the older. */
  take(limit: number): Appointment | undefined;
  readonly size: number;
}

interface Entry extends Appointment, HeapItem {
  remove(): void;
}

/** Timers are in a heap, since each of a hidden page's may have one. The rest are only a few. */
export function createAgenda(onAdd?: () => void): Agenda {
  const others = new Set<Entry>();
  const timers: Entry[] = [];
  let lastSerial = 0;

  return {
    add(when, work) {
      const remove = (): void => void others.delete(entry);
      const entry = { when, work, remove, deadline: 0, serial: ++lastSerial, heapIndex: 0 };
      others.add(entry);
      onAdd?.();
      return remove;
    },
    addTimer(deadline, when, work) {
      function remove(): void {
        if (timers[entry.heapIndex] === entry) heapRemove(timers, entry);
      }
      const entry = { when, work, remove, deadline, serial: ++lastSerial, heapIndex: 0 };
      heapInsert(timers, entry);
      onAdd?.();
      return remove;
    },
    take(limit) {
      let first = timers[0];
      for (const entry of others) {
        const lead = (first?.when() ?? Infinity) - entry.when();
        if (lead > 0 || (lead === 0 && entry.serial < first!.serial)) first = entry;
      }
      if (first === undefined || !(roundTime(first.when()) <= limit)) return;
      first.remove();
      return first;
    },
    get size() {
      return others.size + timers.length;
    },
  };
}
