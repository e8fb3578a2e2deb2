/* A task's life, from `postTask` or `yield` to its promise's end. */
import type { TaskPort } from '../task-port.js';
import { document, findTaskAhead, isFrameRemoved } from './frames.js';
import type { FirstTask } from './frames.js';
import { endInheritance, startInheritance } from './inheritance.js';
import { dequeue, enqueue, offerFirst, rank } from './queue.js';
import { unwatchSignal, watchSignal } from './signal-tasks.js';
import type { Context, Task } from './task.js';

/** Only the callback's own run can be aborted, not what it returns. */
async function call(task: Task): Promise<unknown> {
  const { callback } = task;
  try {
    const result = callback();
    unwatchSignal(task);
    return await result;
  } finally {
    unwatchSignal(task);
    await endInheritance(task);
  }
}

/** In Chromium, a removed frame loses the globals that it has not read yet. */
const PageDOMException = document && DOMException;

/** Its name is what `pending()` shows for a continuation. */
const NAMED = { yield(): void {} };

/** With no callback, it is a continuation. */
export function post(
  port: TaskPort,
  context: Context,
  delay: number,
  callback: (() => unknown) | undefined,
  resolve: (value?: unknown) => void,
  reject: (reason: unknown) => void,
): void {
  const { signal } = context;
  if (isFrameRemoved()) {
    const message = 'frame-timers: this frame has been removed, so it runs no more tasks.';
    return reject(new PageDOMException!(message, 'NotSupportedError'));
  }
  if (signal?.aborted) return reject(signal.reason);

  /** The loop drops a task whose ticket ends early, but this one is about to run. */
  let isLeavingLoop = false;

  function open(wait: number): void {
    task.ticket = port.openTask(task, wait);
    if (wait === 0) enqueue(task);
  }

  function run(): void {
    // Another listener may have kept the event from ours.
    if (signal?.aborted) return drop();
    if (task.phase === 'delayed') return open(0);
    const ahead = findTaskAhead(task);
    if (ahead !== undefined) return giveTurnTo(ahead);
    dequeue(task);
    void startInheritance(task);
    if (callback !== undefined) return void call(task).then(resolve, reject);
    unwatchSignal(task);
    resolve();
  }

  function giveTurnTo(ahead: FirstTask): void {
    task.ticket = port.openTask(task, 0);
    offerFirst(port);
    ahead.runOutOfTurn();
  }

  function runOutOfTurn(): void {
    isLeavingLoop = true;
    port.endTask(task.ticket!);
    isLeavingLoop = false;
    run();
  }

  function drop(): void {
    if (isLeavingLoop) return;
    if (task.phase === 'queued') dequeue(task);
    task.phase = 'settled';
    unwatchSignal(task);
    reject(
      signal?.aborted
        ? signal.reason
        : new DOMException('The runtime was disposed of.', 'AbortError'),
    );
  }

  const task: Task = {
    port,
    context,
    callback: callback ?? NAMED.yield,
    isContinuation: callback === undefined,
    phase: 'delayed',
    label: '',
    deadline: 0,
    serial: 0,
    heapIndex: 0,
    ticket: undefined,
    run,
    runOutOfTurn,
    isFrameRemoved,
    drop,
    reject,
  };
  rank(task);
  watchSignal(task);
  open(delay);
}
