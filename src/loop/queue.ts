/*
 * The timers that have a reason not to wait on native timers of their own. A frame, the one sleep
 * timer or the worker wakes the queue. It then fires what is due in deadline order, one callback a
 * task, so that the browser runs microtasks and reports errors between them as it always does.
 */
import type { Page } from '../background/page.js';
import { Math, Set } from '../host/builtins.js';
import { delayUntil, MAX_DELAY, ROUNDING } from '../host/clock.js';
import type { Clock } from '../host/clock.js';
import type { Host, NativeHandle } from '../host/host.js';
import type { Timer } from '../timers/timer.js';
import { createFrameLoop, FRAME_TIMEOUT, USUAL_FRAME } from './frame-loop.js';
import type { FrameLoop } from './frame-loop.js';
import { heapInsert, heapRemove, precedes } from './heap.js';
import { findSharedWakeUp } from './shared-wake-up.js';
import { createWorkerAlarm } from './worker-alarm.js';

/** What is to wake the queue for a timer, beside the sleep timer. */
type Waker = 'worker' | 'everyFrame';

/** Each nests a sleep timer and a task, and HTML clamps from the sixth level. A message is dear in WebKit. */
const MAX_NESTED_WAKE_UPS = 2;

export interface Queue {
  readonly frames: FrameLoop;
  /** The timer may be up to `tolerance` ms late, to share a wake-up. */
  add(timer: Timer, dueAt: number, tolerance?: number, waker?: Waker): void;
  remove(timer: Timer): void;
  /** Whether it waits only for its task. */
  isDue(timer: Timer): boolean;
  /** For a timer whose native timer has rung: puts it behind any earlier one, and says if it did. */
  takeIfBehind(timer: Timer): boolean;
  close(): void;
}

/** Whether the heap has an earlier timer. */
const leads = (heap: Timer[], timer: Timer): boolean | undefined =>
  heap[0] && precedes(heap[0], timer);

export function createQueue(
  host: Host,
  clock: Clock,
  page: Page,
  onDue: (timer: Timer, dueAt: number) => void,
  onWake: (type: 'wake' | 'frame') => void,
): Queue {
  const { settings } = page.context;
  /** Three heaps. A timer is in one of the first two until a wake-up finds it due. */
  const waiting: Timer[] = [];
  const forWorker: Timer[] = [];
  const due: Timer[] = [];
  const everyFrame = new Set<Timer>();
  const frames = createFrameLoop(host, clock, onFrame);
  const worker = createWorkerAlarm(host, settings, () => wake(clock.now()));
  /** A browser rounds its clock. By this much, a native timer with an earlier deadline rings first. */
  const margin = host.kind === 'browser' ? 1 : 0;
  let sleepTimer: NativeHandle;
  /** Only a timer that is due by this time can change the next wake-up. */
  let latestAt = Infinity;
  let isPlanPending = false;
  /** Since a message last set the sleep timer. */
  let nestedWakeUps = 0;
  let postedTasks = 0;

  const isThrottled = (): boolean => page.presence === 'hidden' && host.kind !== 'foreign';
  const mayUseFrames = (): boolean =>
    page.presence === 'foreground' && host.kind !== 'foreign' && settings.sleepThreshold !== 0;

  function setPrivateTimeout(callback: () => void, delay: number): NativeHandle {
    const handle = host.setTimeout(() => {
      host.privateHandles.delete(handle);
      callback();
    }, delay);
    host.privateHandles.add(handle);
    return handle;
  }

  function move(timer: Timer, heap: Timer[] | undefined): void {
    if (timer.heap) heapRemove(timer.heap, timer);
    if (heap) heapInsert(heap, timer);
    timer.heap = heap;
  }

  function remove(timer: Timer): void {
    if (!timer.heap) return;
    move(timer, undefined);
    everyFrame.delete(timer);
    if (timer.dueAt <= latestAt) replan();
  }

  /** Fires the first that is due in this task, and leaves the rest to others. */
  function fireNext(): void {
    postTasks(due.length - 1);
    const timer = due[0];
    if (timer) remove(timer);
    if (due.length === 0) replan();
    if (timer) onDue(timer, timer.dueAt);
  }

  function runTask(postedAt: number): void {
    postedTasks--;
    const [first] = due;
    if (!first || everyFrame.has(first)) return fireNext();
    // A task that is older than the deadline may be ahead of native timers that are earlier.
    if (postedAt + ROUNDING < first.dueAt && first.dueAt <= clock.now())
      return collect(first.dueAt, first);
    // An earlier one may have been added since, as after a look at the wall clock.
    findDue(first.dueAt, first);
    fireNext();
  }

  /** It takes none after `last`: on a rounded clock, a native timer may lie between equal deadlines. */
  function findDue(time: number, last?: Timer): void {
    // After a late tick, an engine that does not drift rings before the interval's deadline.
    const until = Math.min(time, clock.now()) + ROUNDING;
    for (const heap of [waiting, forWorker]) {
      while (heap[0] && heap[0].dueAt <= until && (!last || precedes(heap[0], last)))
        move(heap[0], due);
    }
  }

  /** Sees to it that this many tasks are on their way. */
  function postTasks(count: number): void {
    if (postedTasks >= count) return;
    const now = clock.now();
    const task = (): void => runTask(now);
    for (; postedTasks < count; postedTasks++) {
      // A hidden page throttles timeouts, and not messages.
      if (isThrottled()) host.postTask(task);
      else setPrivateTimeout(task, 0);
    }
  }

  function collect(time: number, last?: Timer): void {
    findDue(time, last);
    postTasks(due.length);
  }

  function wake(time: number): void {
    nestedWakeUps++;
    onWake('wake');
    findDue(time);
    // WebKit paints between this task and those that it posts, so several fire in posted tasks only.
    if ((due.length > 1 || postedTasks > 0) && host.kind !== 'foreign') postTasks(due.length);
    else fireNext();
  }

  /** A frame only wakes the queue. The callbacks follow its paint. */
  function onFrame(startedAt: number): void {
    onWake('frame');
    if (!mayUseFrames()) return;
    if (!frames.isStalled(startedAt)) for (const timer of everyFrame) move(timer, due);
    collect(startedAt - margin);
    // The next frames may carry a timer for which the sleep timer was set when none were coming.
    const isNear = waiting[0] && waiting[0].dueAt - startedAt < 2 * USUAL_FRAME;
    if (isNear && due.length === 0) replan();
  }

  /** Chooses the next wake-up. Where frames are to carry timers, the sleep timer stands behind them. */
  function plan(): void {
    isPlanPending = false;
    // The last of their tasks plans again.
    if (due.length > 0) return;
    if (nestedWakeUps >= MAX_NESTED_WAKE_UPS) nestedWakeUps = 0;
    if (host.privateHandles.delete(sleepTimer)) host.clearTimeout(sleepTimer);
    const now = clock.now();
    const shared = findSharedWakeUp(waiting);
    const workerAt = forWorker[0]?.dueAt ?? Infinity;
    const { sleepThreshold } = settings;
    let wakeAt = Math.min(shared.wakeAt, workerAt);
    const waitsForFrame =
      mayUseFrames() && sleepThreshold !== 'auto' && wakeAt - now <= sleepThreshold;
    latestAt = Math.min(shared.latestAt, workerAt);

    frames.setWanted(waitsForFrame || everyFrame.size > 0);
    if (waitsForFrame && !frames.isStalled(now)) wakeAt += FRAME_TIMEOUT;
    else if (mayUseFrames() && frames.isRunning(now) && wakeAt - now < FRAME_TIMEOUT)
      wakeAt = latestAt;

    const sleepFor = (time: number): number => Math.min(delayUntil(time, now), MAX_DELAY - margin);
    worker.setDelay(workerAt < Infinity ? sleepFor(workerAt) + margin : -1);
    if (wakeAt === Infinity) return;
    if (wakeAt <= now && isThrottled()) return collect(now);
    const delay = sleepFor(wakeAt);
    sleepTimer = setPrivateTimeout(() => {
      clock.reach(now + delay);
      // If it rings late, native timers with later deadlines have yet to ring.
      wake(now + delay);
    }, delay + margin);
  }

  async function planInMicrotask(): Promise<void> {
    // `await` is the one way to a microtask that no library replaces.
    await undefined;
    plan();
  }

  /**
   * A sleep timer that is set by a timer is nested. Browsers soon clamp the timeouts that follow from it,
   * and Chromium throttles it to once a minute in a hidden page. One that a message sets is not.
   * https://developer.chrome.com/blog/timer-throttling-in-chrome-88#intensive-throttling
   */
  function replan(): void {
    if (isPlanPending) return;
    isPlanPending = true;
    // A fake clock may run many timers with no microtask between them.
    if (host.kind === 'foreign') plan();
    else if (nestedWakeUps >= MAX_NESTED_WAKE_UPS || isThrottled()) host.postTask(plan);
    else void planInMicrotask();
  }

  return {
    frames,
    remove,
    isDue: (timer) => timer.heap === due,
    close: worker.close,

    add(timer, dueAt, tolerance = 0, waker) {
      timer.dueAt = dueAt;
      timer.latestAt = dueAt + tolerance;
      move(timer, waker === 'worker' ? forWorker : waiting);
      if (waker === 'everyFrame') everyFrame.add(timer);
      if (waker || dueAt <= latestAt) replan();
    },

    takeIfBehind(timer) {
      remove(timer);
      timer.dueAt = timer.deadline;
      const isBehind = leads(due, timer) || leads(waiting, timer) || leads(forWorker, timer);
      if (!isBehind) return false;
      move(timer, due);
      // Its native timer may be nested at any depth.
      nestedWakeUps = MAX_NESTED_WAKE_UPS;
      // Nothing fires in this task, where it could pass a native timer that is overdue.
      collect(timer.deadline, timer);
      return true;
    },
  };
}
