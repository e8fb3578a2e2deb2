/*
 * The timers of one scope. They wait in the loop's ordinary lanes, which know nothing of groups, so
 * any number of groups cost a wake-up nothing. Pausing takes a group's timers out of their lanes.
 */
import { removeFrom } from '../builtins.js';
import type { Cancel } from '../host/host.js';
import type { FrameCallback } from './frame-loop.js';
import type { LaneKind } from './lane.js';
import type { Loop } from './loop.js';
import type { Timer } from './timer.js';

export interface Group {
  readonly label: string | undefined;
  status: 'running' | 'paused' | 'disposed';
  resumedAt: number;
  /** Its pending timers, as a linked list from the newest. */
  newest: Member | undefined;
  /** Frame requests whose frame came while it was paused. */
  readonly onResume: (() => void)[];
  readonly onDispose: (() => void)[];
}

/** A timer that has been taken out of its lane. */
export interface StoppedTimer {
  readonly kind: LaneKind;
  /** Negative if it was overdue, which keeps the order of such timers. */
  readonly timeLeft: number;
}

export interface Member {
  readonly timer: Timer;
  /** A group outlives a spell of virtual time, so its timers may be on different loops. */
  readonly loop: Loop;
  older: Member | undefined;
  newer: Member | undefined;
  stopped: StoppedTimer | undefined;
}

export function createGroup(label: string | undefined): Group {
  return { label, status: 'running', resumedAt: 0, newest: undefined, onResume: [], onDispose: [] };
}

export function joinGroup(timer: Timer, group: Group, loop: Loop): void {
  const older = group.newest;
  const member: Member = { timer, loop, older, newer: undefined, stopped: undefined };
  if (older !== undefined) older.newer = member;
  group.newest = timer.member = member;
}

export function leaveGroup(timer: Timer): void {
  if (timer.member === undefined) return;
  const { older, newer } = timer.member;
  if (older !== undefined) older.newer = newer;
  if (newer !== undefined) newer.older = older;
  else timer.traits.group!.newest = older;
  timer.member = undefined;
}

/** Oldest first. */
export function membersOf(group: Group): Member[] {
  const members: Member[] = [];
  for (let member = group.newest; member !== undefined; member = member.older) members.push(member);
  return members.reverse();
}

function followStatus(member: Member, status: Group['status']): void {
  const { loop, timer, stopped } = member;
  if (status === 'disposed') {
    loop.endTimer(timer);
  } else if (status === 'paused') {
    member.stopped = loop.stopTimer(timer);
  } else {
    member.stopped = undefined;
    loop.restartTimer(timer, stopped);
  }
}

/** For a timer that has just been started, in a group that may not be running. Returns its handle. */
export function admit(timer: Timer): number {
  const { member } = timer;
  if (member !== undefined && timer.traits.group!.status !== 'running') {
    followStatus(member, timer.traits.group!.status);
  }
  return timer.handle;
}

export function setStatus(group: Group, status: Group['status']): void {
  if (group.status === status || group.status === 'disposed') return;
  group.status = status;
  for (const member of membersOf(group)) followStatus(member, status);
  if (status === 'running') group.onResume.splice(0).forEach((resume) => resume());
  if (status === 'disposed') group.onDispose.splice(0).forEach((end) => end());
}

/** A request whose frame finds its group paused is made again when the group resumes. */
function requestPausableFrame(
  group: Group,
  loop: Loop,
  onFrame: FrameCallback,
  timer?: Timer,
): Cancel {
  let cancel: Cancel;

  function request(): void {
    cancel = loop.requestFrame((timestamp) => {
      if (group.status === 'paused') waitForResume();
      else onFrame(timestamp, timer);
    });
  }

  function waitForResume(): void {
    group.onResume.push(request);
    cancel = () => removeFrom(group.onResume, request);
  }

  if (group.status === 'paused') waitForResume();
  else request();
  return () => cancel();
}

export function requestFrameIn(
  group: Group | undefined,
  loop: Loop,
  onFrame: FrameCallback,
  timer?: Timer,
): Cancel {
  if (group === undefined) return loop.requestFrame(onFrame, timer);
  return requestPausableFrame(group, loop, onFrame, timer);
}
