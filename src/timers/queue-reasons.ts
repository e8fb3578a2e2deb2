/* Why a timer whose policy leaves it to the browser would still wait in the queue. */
import { Math } from '../host/builtins.js';
import { mayCarryGesture } from '../host/platform.js';
import { USUAL_FRAME } from '../loop/frame-loop.js';
import { isShort, SHORT_DELAY } from './kinds.js';
import type { Timer } from './timer.js';

const DEFAULT_SHARE = 0.1;
/** With no more timers pending than this, too few share a wake-up to pay for the queue. */
const CROWD = 32;
/**
 * Past this, timeouts join the queue too. Firefox walks a list of them all for each that is set.
 * https://searchfox.org/firefox-main/source/dom/base/TimeoutManager.cpp
 */
const LARGE_CROWD = 2000;
/** An interval is of one frame's length within this share of it: 16 and 17 ms at 60 Hz, but not 18. */
const FRAME_MATCH = 0.055;

/** Whether it is an animation, which from its second tick on ticks once in each frame. */
export function ticksEveryFrame({ kind, delay, deadline, setAt, timing }: Timer): boolean {
  // A page that drops frames measures them too long, so a longer delay is never taken for one.
  if (kind !== 'interval' || delay > USUAL_FRAME + 1 || deadline === setAt + delay) return false;
  const { page, queue } = timing;
  if (page.presence !== 'foreground' || page.context.settings.sleepThreshold === 0) return false;
  return Math.abs(delay / queue.frames.frameLength() - 1) < FRAME_MATCH;
}

/** How many ms late the timer may be in the queue. Unset if it has no reason to be there. */
export function toleranceInQueue(timer: Timer, now: number): number | undefined {
  const { kind, delay, traits, timing } = timer;
  const { host, page, queue, tables } = timing;
  if (page.presence === 'hidden' || isShort(timer)) return undefined;
  const { sleepThreshold, tolerance } = page.context.settings;
  const share = traits.tolerance ?? tolerance;
  const isInterval = kind === 'interval';
  const hasDefault = host.kind === 'browser' && sleepThreshold === 'auto';
  const byDefault = hasDefault ? Math.min(delay * DEFAULT_SHARE, USUAL_FRAME) : 0;
  // An interval that was a whole period late would lose a tick.
  const allowed = share === undefined ? byDefault : delay * Math.min(share, isInterval ? 0.5 : 1);

  const asksForFrames = sleepThreshold !== 'auto' && sleepThreshold > 0;
  const asksToShare = share! > 0;
  const keepsPhase = traits.repeat && host.kind === 'browser';
  const isCrowded = allowed > 0 && tables.timeout.size > (isInterval ? CROWD : LARGE_CROWD);
  const ridesFrames = allowed >= USUAL_FRAME && queue.frames.isRunning(now);
  const hasReason =
    asksForFrames ||
    (delay > SHORT_DELAY && (asksToShare || keepsPhase || isCrowded || ridesFrames));
  const isFirstWait = timer.deadline === timer.setAt + delay;
  if (hasReason && !(isFirstWait && mayCarryGesture(delay))) return allowed;
  // A timeout that has been in the queue stays. On a new native timer, later ones could pass it.
  return !isInterval && timer.dueAt ? 0 : undefined;
}
