/* Prioritized tasks. Each is a timer, and only the one that the scheduler offers is in a lane. */
import { Error } from '../builtins.js';
import type { OuterClock } from '../host/host.js';
import { startGrace } from '../loop/grace.js';
import type { LaneKind } from '../loop/lane.js';
import type { Timer } from '../loop/timer.js';
import type { Place, TaskPort } from '../task-port.js';
import type { Core } from './core.js';

/** For this many ms a task may pass a due timer, or wait for the ones that keep falling due. */
const PATIENCE = 100;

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
    if (place === 'ahead') return setAt - PATIENCE;
    if (place === 'inLine') return setAt;
    if (serial !== lastInLine.serial) lastInLine = { serial, since: host.now() };
    return lastInLine.since + PATIENCE;
  }

  /** With no clock, the loop runs it. */
  function start(timer: Timer, kind: LaneKind, deadline: number, clock?: OuterClock): void {
    if (clock === undefined) loop.placeTimer(timer, kind, deadline);
    else core.startDirect(timer, kind === 'lastTask' ? 'immediate' : kind, clock);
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
      timer.delay = delay;
      if (delay > 0)
        start(timer, 'taskDelay', timer.setAt + delay, host.laterClock?.() ?? host.outerClock?.());
      return timer;
    },

    offerTask(ticket, place) {
      const timer = ticket as Timer;
      const hasLostItsClock = state.directTimers[timer.serial]?.clock.isGone() === true;
      if (timer === offered && place === offeredAs && !hasLostItsClock) return;
      if (offered !== undefined) loop.withdrawTimer(offered);
      offered = timer;
      offeredAs = place;
      const clock = host.outerClock?.();
      const kind = place === 'last' ? 'lastTask' : 'immediate';
      start(timer, kind, deadlineFor(timer, place), clock?.setImmediate && clock);
    },

    endTask: (ticket) => loop.endTimer(ticket as Timer),

    findRunning: () =>
      state.running?.kind === 'idleCallback' ? 'idle' : state.running?.traits.task,
  };
}
