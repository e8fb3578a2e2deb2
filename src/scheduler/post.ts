/*
 * A task's life, from `postTask` or `yield` to its promise's end. Each ready task asks for one
 * immediate, and each immediate runs whichever task is first by then.
 */
import { getRuntime } from '../index.js';
import { hooksOf } from '../timers/hooks.js';
import { document, findTaskAhead, isFrameRemoved } from './frames.js';
import { endInheritance, startInheritance } from './inheritance.js';
import { dequeue, enqueue, firstTaskOf, rank } from './queue.js';
import { unwatchSignal, watchSignal } from './signal-tasks.js';
import type { Context, Task } from './task.js';

/** Only the callback's own run can be aborted, not what it returns. */
async function call(task: Task, callback: () => unknown): Promise<unknown> {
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

/** With no callback, it is a continuation. */
export function post(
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

  const { core, timing: findTiming, startTimer, endTimer } = hooksOf(getRuntime());
  const timing = findTiming(delay > 0);
  const site = core.context.settings.dev ? new Error() : undefined;
  // `pending()` shows this name, and the present priority.
  const onTimer = Object.defineProperty(() => takeTurn(), 'name', {
    value: callback?.name ?? 'yield',
  });
  const traits = {
    use: 'task' as const,
    get label() {
      return task.label;
    },
  };

  function wait(ms: number): void {
    const kind = ms > 0 ? 'timeout' : 'immediate';
    if (ms === 0 && task.phase === 'delayed') enqueue(task);
    task.timer = startTimer(timing, {
      kind,
      callback: onTimer,
      delay: ms,
      traits,
      site,
      onCancel: drop,
    });
  }

  function takeTurn(): void {
    if (task.phase === 'delayed') return signal?.aborted ? drop() : wait(0);
    const first = firstTaskOf(timing)!;
    const next = findTaskAhead(first) ?? first;
    if (next !== task) wait(0);
    next.run();
  }

  function run(): void {
    // Another listener may have kept the event from ours.
    if (signal?.aborted) return drop();
    endTimer(task.timer!);
    dequeue(task);
    void startInheritance(task);
    if (callback !== undefined) return void call(task, callback).then(resolve, reject);
    unwatchSignal(task);
    resolve();
  }

  function drop(): void {
    endTimer(task.timer!);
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
    timing,
    context,
    isContinuation: callback === undefined,
    phase: 'delayed',
    label: '',
    deadline: 0,
    serial: 0,
    dueAt: 0,
    run,
    isFrameRemoved,
    drop,
    reject,
  };
  rank(task);
  watchSignal(task);
  wait(delay);
}
