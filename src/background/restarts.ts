/*
 * Many pages restart a chain of timeouts on return: `clearTimeout(handle); poll()`. Natively that
 * cancels the chain's next link. Here the overdue link fires on return, so the cancel misses, and
 * each return would add a chain. Such a cancel is therefore owed, and goes to a later link.
 */
import { createDictionary, removeFrom } from '../builtins.js';
import type { Loop } from '../loop/event-loop.js';
import { clockOf } from '../loop/outer-timers.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { Timer } from '../loop/timer.js';
import { likenessOf } from './run-records.js';

/** Milliseconds from the return. If a poll's response takes longer, both of its chains go on. */
const RESTART_TIME = 10_000;
/** Milliseconds. The events of a return come in several tasks. A later cancel is not a listener's. */
const LISTENER_TIME = 1000;

interface OwedCancel {
  readonly link: Timer;
  /** Of the last timer that was set before the cancel. */
  readonly lastSerial: number;
  /** The latest twin of the link. */
  twin?: Timer;
}

export interface Restarts {
  /** Fires a timer of the batch on return. */
  fire(timer: Timer): void;
  /** The page has cancelled this timeout, which the batch is to fire all the same. */
  oweCancel(link: Timer): void;
  /** For a handle that the page has cancelled, and that no pending timer has. */
  noteMissedCancel(handle: number): void;
  /** For a timer that has just been started. Of two twins of a cancelled link, the older goes. */
  noteSet(timer: Timer): void;
  /** Where the batch has not fired a link, the page's cancel stands. */
  cancelUnfired(): void;
}

const isPending = (timer: Timer | undefined): timer is Timer => timer?.role !== undefined;

/** Any difference, even in an argument, may mean that the page wants both. */
function areTwins(link: Timer, other: Timer): boolean {
  return (
    other.callback === link.callback &&
    other.kind === link.kind &&
    other.delay === link.delay &&
    other.traits === link.traits &&
    other.args.length + link.args.length === 0
  );
}

const mayRenew = (link: Timer, other: Timer): boolean =>
  other.kind === link.kind &&
  (other.callback === link.callback || likenessOf(other) === likenessOf(link));

export function createRestarts(loop: Loop, timers: TimerTable): Restarts {
  const { state } = loop;
  let fired = createDictionary<Timer>();
  let owed: OwedCancel[] = [];
  let returnedAt = Infinity;

  const findOwed = (link: Timer): OwedCancel | undefined => owed.find((one) => one.link === link);

  function owe(link: Timer): void {
    if (findOwed(link) === undefined) owed.push({ link, lastSerial: state.lastSerial });
  }

  function pay(cancel: OwedCancel, timer: Timer): void {
    removeFrom(owed, cancel);
    loop.endTimer(timer);
  }

  function cancelUnfired(): void {
    for (const cancel of owed.filter(({ link }) => isPending(link))) pay(cancel, cancel.link);
  }

  function forgetIfOver(now: number): void {
    if (now <= returnedAt + RESTART_TIME) return;
    cancelUnfired();
    fired = createDictionary();
    owed = [];
    returnedAt = Infinity;
  }

  function noteReturn(timer: Timer): void {
    const now = clockOf(state, timer).now();
    forgetIfOver(now);
    returnedAt = now;
  }

  /** The oldest renewal goes, because the page has kept the handle of the newest. */
  function payIfRenewed(link: Timer, serialBeforeFiring: number): void {
    const cancel = findOwed(link);
    if (cancel === undefined) return;
    const renewals = timers
      .allTimers()
      .filter((other) => other.serial > cancel.lastSerial && mayRenew(link, other))
      .sort((a, b) => a.serial - b.serial);
    if (renewals.some(({ serial }) => serial > serialBeforeFiring)) pay(cancel, renewals[0]!);
  }

  return {
    cancelUnfired,

    fire(timer) {
      const { lastSerial } = state;
      if (timer.kind === 'timeout' && findOwed(timer) === undefined) {
        noteReturn(timer);
        fired[timer.handle] = timer;
      }
      try {
        loop.fireNow(timer);
      } finally {
        payIfRenewed(timer, lastSerial);
      }
    },

    oweCancel(link) {
      noteReturn(link);
      owe(link);
    },

    noteMissedCancel(handle) {
      const link = fired[handle];
      // A callback that clears its own handle, to tidy up, cancels nothing natively either.
      if (link === undefined || state.running !== undefined) return;
      delete fired[handle];
      if (clockOf(state, link).now() <= returnedAt + LISTENER_TIME) owe(link);
    },

    noteSet(timer) {
      forgetIfOver(timer.setAt);
      if (owed.length === 0) return;
      const cancel = owed.find(({ link }) => areTwins(link, timer));
      if (cancel === undefined) return;
      if (isPending(cancel.twin)) pay(cancel, cancel.twin);
      else cancel.twin = timer;
    },
  };
}
