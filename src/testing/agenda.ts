import type { Cancel } from '../host/host.js';
import { heapHas, heapInsert, heapRemove, precedes } from '../loop/heap.js';
import type { HeapItem } from '../loop/heap.js';

/** Times this close are the same instant. */
export const INSTANT = 1e-6;

const roundTime = (time: number): number => Math.round(time * 1e6) / 1e6;

/** A task of the virtual browser. It yields after each callback, for the microtasks to run. */
export type Work = () => Iterable<() => void>;

/** The browser's task sources. Of two tasks that are due together, an idle period comes last. */
export type Source = 'timer' | 'task' | 'frame' | 'idle';

interface Entry extends HeapItem {
  readonly work: Work;
}

export interface Agenda {
  add(source: Source, time: number, work: Work): Cancel;
  /** When the first task of these sources is due. */
  nextTime(sources: Source[]): number;
  /** Removes and returns the first task, if it is due by `limit`. Ties go to the older. */
  take(limit: number): { time: number; source: Source; work: Work } | undefined;
  readonly size: number;
}

/** `putOff` says when the page's present state lets a task of that source and time run. */
export function createAgenda(
  putOff: (source: Source, time: number) => number,
  onAdd: () => void,
): Agenda {
  const heaps: Record<Source, Entry[]> = { timer: [], task: [], frame: [], idle: [] };
  let lastSerial = 0;

  function findFirst(
    sources = Object.keys(heaps) as Source[],
  ): (HeapItem & { source: Source }) | undefined {
    const firsts = sources.flatMap((source) => {
      const [entry] = heaps[source];
      const dueAt = entry && putOff(source, entry.deadline);
      if (entry === undefined || dueAt === Infinity) return [];
      const deadline = source === 'idle' ? Number.MAX_VALUE : entry.deadline;
      return { ...entry, source, deadline, dueAt: roundTime(dueAt!) };
    });
    return firsts.sort((a, b) => (precedes(a, b) ? -1 : 1))[0];
  }

  return {
    add(source, time, work) {
      const heap = heaps[source];
      const deadline = roundTime(time);
      const entry = { work, deadline, dueAt: 0, serial: ++lastSerial };
      heapInsert(heap, entry);
      onAdd();
      return () => void (heapHas(heap, entry) && heapRemove(heap, entry));
    },
    nextTime: (sources) => findFirst(sources)?.dueAt ?? Infinity,
    take(limit) {
      const { source, dueAt = Infinity } = findFirst() ?? {};
      if (source === undefined || dueAt > limit + INSTANT) return undefined;
      const entry = heaps[source][0]!;
      heapRemove(heaps[source], entry);
      return { time: putOff(source, entry.deadline), source, work: entry.work };
    },
    get size() {
      return Object.values(heaps).reduce((sum, { length }) => sum + length, 0);
    },
  };
}
