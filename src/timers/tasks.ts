/* Prioritized tasks. Each is a timer, and only the one that the scheduler offers is in the queue. */
import { Error } from '../builtins.js';
import { isAbandoned } from '../loop/timer.js';
import type { Timer } from '../loop/timer.js';
import type { Place, TaskPort } from '../task-port.js';
import type { Core } from './core.js';

/** For this many ms a task may pass a due timer, or wait for the ones that keep falling due. */
const MAX_WAIT = 100;

const runTask = ({ traits }: Timer): void => traits.task!.run();

export function createTaskPort(core: Core): TaskPort {
  const { host, loop, settings } = core;
  const { state } = loop;
  let offered: Timer | undefined;
  let offeredAs: Place | undefined;
  /** A task that is withdrawn and offered again has still been waiting. */
  let lastInLine = { serial: 0, since: 0 };

  function deadlineFor({ serial, setAt }: Timer, place: Place): number {
    if (place === 'first') return -Infinity;
    if (place === 'ahead') return setAt - MAX_WAIT;
    if (place === 'inLine') return setAt;
    if (serial !== lastInLine.serial) lastInLine = { serial, since: host.now() };
    return lastInLine.since + MAX_WAIT;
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
      timer.delay = delay;
      if (delay > 0) core.launchTimer(timer, 'taskDelay', delay, host.outerClock?.(true));
      return timer;
    },

    offerTask(ticket, place) {
      const timer = ticket as Timer;
      if (timer === offered && place === offeredAs && !isAbandoned(timer)) return;
      if (offered !== undefined) loop.withdrawTimer(offered);
      offered = timer;
      offeredAs = place;
      const clock = host.outerClock?.();
      if (clock?.setImmediate !== undefined) return core.launchTimer(timer, 'immediate', 0, clock);
      const role = place === 'last' ? 'lastTask' : 'immediate';
      loop.waitFor(timer, role, deadlineFor(timer, place), host.now());
    },

    endTask: (ticket) => loop.endTimer(ticket as Timer),

    findRunning: () =>
      state.running?.kind === 'idleCallback' ? 'idle' : state.running?.traits.task,
  };
}
