import type { Cancel } from '../host/host.js';
import { roundTime } from '../loop/time.js';

/** A task of the virtual browser. It yields after each callback, for the microtasks to run. */
export type Work = () => Iterable<() => void>;

export interface Appointment {
  /** Asked anew each time, because it depends on whether the page is hidden. */
  dueAt(): number;
  readonly work: Work;
}

export interface Agenda {
  add(dueAt: () => number, work: Work): Cancel;
  /** Removes and returns the first appointment that is due by `limit`. Ties go to the older. */
  take(limit: number): Appointment | undefined;
  readonly size: number;
}

/** A plain list: a runtime has only a few native requests at a time. */
export function createAgenda(onAdd?: () => void): Agenda {
  const appointments = new Set<Appointment>();
  return {
    add(dueAt, work) {
      const appointment = { dueAt, work };
      appointments.add(appointment);
      onAdd?.();
      return () => void appointments.delete(appointment);
    },
    take(limit) {
      let first: Appointment | undefined;
      for (const appointment of appointments) {
        if (appointment.dueAt() < (first?.dueAt() ?? Infinity)) first = appointment;
      }
      if (!first || roundTime(first.dueAt()) > limit) return;
      appointments.delete(first);
      return first;
    },
    get size() {
      return appointments.size;
    },
  };
}
