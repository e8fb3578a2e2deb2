/*
 * Timers by handle. Handles count up, so their low bits index an array with few collisions, which
 * is several times cheaper than a hash table. The timer that loses its slot moves to one.
 */
import { Array, createDictionary, Object } from '../builtins.js';
import type { Timer } from './timer.js';

const MIN_SLOTS = 64;

export interface TimerTable {
  count: number;
  findTimer(handle: number): Timer | undefined;
  addTimer(timer: Timer): void;
  /** Takes out the timer that has this handle, if any. */
  dropTimer(handle: number): void;
  /** In no order. */
  allTimers(): Timer[];
}

export function createTimerTable(): TimerTable {
  let displaced = createDictionary<Timer>();
  /** Its length is a power of two. */
  let slots: (Timer | undefined)[] = [];

  function place(timer: Timer): void {
    const index = timer.handle & (slots.length - 1);
    const old = slots[index];
    if (old !== undefined) displaced[old.handle] = old;
    slots[index] = timer;
  }

  function resize(length: number): void {
    const timers = table.allTimers();
    slots = new Array(length).fill(undefined);
    displaced = createDictionary();
    timers.forEach(place);
  }

  const table: TimerTable = {
    count: 0,

    findTimer(handle) {
      const timer = slots[handle & (slots.length - 1)];
      return timer?.handle === handle ? timer : displaced[handle];
    },

    addTimer(timer) {
      if (++table.count > slots.length) resize(slots.length * 4);
      place(timer);
    },

    dropTimer(handle) {
      const index = handle & (slots.length - 1);
      if (slots[index]?.handle === handle) slots[index] = undefined;
      else if (handle in displaced) delete displaced[handle];
      else return;
      if (--table.count * 16 < slots.length && slots.length > MIN_SLOTS) resize(slots.length / 4);
    },

    allTimers: () => [...slots, ...Object.values(displaced)].filter((timer) => timer !== undefined),
  };
  resize(MIN_SLOTS);
  return table;
}
