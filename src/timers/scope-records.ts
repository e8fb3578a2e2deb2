/*
 * The timers of one scope. They wait in the ordinary queue, which knows nothing of scopes, so any
 * number of scopes cost a wake-up nothing.
 */
import { removeFrom } from '../builtins.js';
import type { Cancel } from '../host/host.js';
import { append, createList, linksOf } from '../linked-list.js';
import type { List } from '../linked-list.js';
import type { Loop } from '../loop/event-loop.js';
import type { FrameCallback } from '../loop/frame-loop.js';
import type { ScopeState, Timer, TimerTraits } from '../loop/timer.js';

export interface ScopeRecord extends ScopeState {
  resumedAt: number;
  /** A scope outlives a spell of virtual time, so its timers may be on different loops. */
  readonly members: List<[Timer, Loop]>;
  /** Frame requests whose frame came while it was paused. */
  readonly onResume: (() => void)[];
  readonly onDispose: (() => void)[];
}

export function createScopeRecord(label: string | undefined): ScopeRecord {
  const members = createList<[Timer, Loop]>();
  return { label, status: 'running', resumedAt: 0, members, onResume: [], onDispose: [] };
}

export const scopeOf = (traits?: TimerTraits): ScopeRecord | undefined =>
  traits?.scope as ScopeRecord;

export function joinScope(timer: Timer, loop: Loop): void {
  const scope = scopeOf(timer.traits);
  if (scope !== undefined) timer.scopeLink = append(scope.members, [timer, loop]);
}

/** The pending timers that it has on this loop, oldest first. */
export function timersOf({ members }: ScopeRecord, loop: Loop): Timer[] {
  return linksOf(members).flatMap(({ item: [timer, owner] }) => (owner === loop ? [timer] : []));
}

/** For a timer that has just been started, in a scope that may be disposed of. Returns its handle. */
export function admit(timer: Timer, loop: Loop): number {
  if (timer.traits.scope?.status === 'disposed') loop.endTimer(timer);
  return timer.handle;
}

export function setStatus(scope: ScopeRecord, status: ScopeRecord['status']): void {
  if (scope.status === status || scope.status === 'disposed') return;
  scope.status = status;
  const loops: Loop[] = [];
  for (const { item } of linksOf(scope.members)) if (!loops.includes(item[1])) loops.push(item[1]);
  for (const loop of loops) {
    if (status === 'disposed') timersOf(scope, loop).forEach(loop.endTimer);
    else loop.review(timersOf(scope, loop));
  }
  if (status === 'running') scope.onResume.splice(0).forEach((resume) => resume());
  if (status === 'disposed') scope.onDispose.splice(0).forEach((end) => end());
}

/** A request whose frame finds its scope paused is made again when the scope resumes. */
function requestPausableFrame(scope: ScopeRecord, loop: Loop, onFrame: FrameCallback): Cancel {
  let cancel: Cancel;

  function request(): void {
    cancel = loop.requestFrame((timestamp) => {
      if (scope.status === 'paused') waitForResume();
      else onFrame(timestamp);
    });
  }

  function waitForResume(): void {
    scope.onResume.push(request);
    cancel = () => removeFrom(scope.onResume, request);
  }

  if (scope.status === 'paused') waitForResume();
  else request();
  return () => cancel();
}

export function requestFrameIn(
  scope: ScopeRecord | undefined,
  loop: Loop,
  onFrame: FrameCallback,
): Cancel {
  if (scope === undefined) return loop.requestFrame(onFrame);
  return requestPausableFrame(scope, loop, onFrame);
}
