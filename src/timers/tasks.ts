/* Prioritized tasks. Each is a timer, and only the one that the scheduler offers is in a lane. */
import { Error } from '../builtins.js';
import { dequeue } from '../loop/deadline-queue.js';
import { startGrace } from '../loop/grace.js';
import type { Timer } from '../loop/timer.js';
import type { Place, TaskPort } from '../task-port.js';
import type { Core } from './core.js';
import { startTimeout } from './timeouts.js';

/** For this many ms a task may pass a due timer, or wait for the ones that keep falling due. */
const PATIENCE = 100;

const runTask = ({ traits }: Timer): void => traits.task!.run();

export function createTaskPort(core: Core): TaskPort {
  const { host, loop, settings } = core;
  const { state } = loop;
  let offered: Timer | undefined;
  /** A task that is withdrawn and offered again has still been waiting. */
  let lastInLine = { serial: 0, since: 0 };

  function deadlineFor({ serial, setAt }: Timer, place: Place, now: number): number {
    if (place === 'first') return -Infinity;
    if (place === 'ahead') return setAt - PATIENCE;
    if (place === 'inLine') return setAt;
    if (serial !== lastInLine.serial) lastInLine = { serial, since: now };
    return lastInLine.since + PATIENCE;
  }

  return {
    openTask(task, delay) {
      const site = settings.dev === true ? new Error() : undefined;
      const kind = delay > 0 ? 'timeout' : 'immediate';
      const background = delay > 0 ? undefined : 'throttle';
      const timer = core.openTimer(site, kind, task.callback, { background, task }, runTask);
      timer.onEnd = () => {
        if (offered === timer) offered = undefined;
        if (state.running !== timer) task.drop();
      };
      startGrace(state, timer);
      if (delay > 0) startTimeout(core, timer, delay, host.laterClock?.() ?? host.outerClock?.());
      return timer;
    },

    offerTask(ticket, place) {
      if (offered !== undefined) {
        dequeue(offered);
        offered.cancelOwnTimer?.();
      }
      offered = ticket as Timer;
      const clock = host.outerClock?.();
      if (clock?.setImmediate !== undefined) return core.startDirect(offered, 'immediate', clock);
      const now = host.now();
      const kind = place === 'last' ? 'lastTask' : 'immediate';
      loop.restartTimer(offered, { kind, timeLeft: deadlineFor(offered, place, now) - now });
    },

    endTask: (ticket) => loop.endTimer(ticket as Timer),

    findRunning: () =>
      state.running?.kind === 'idleCallback' ? 'idle' : state.running?.traits.task,
  };
}
