/* The background policies: one pure function from a timer and the page to what the timer may do. */
import type { Ruling, Timer } from '../loop/timer.js';
import { ceil, max } from '../math.js';
import type { AwakeReason } from '../report-port.js';
import type { BackgroundPolicy, Settings } from '../settings.js';
import type { Page } from './page.js';
import { isHeartbeat, routineWakeUp, whyNotRoutine } from './routine.js';

const SECOND = 1000;

const ON_TIME: Ruling = {
  countsDown: true,
  notBefore: -Infinity,
  wokenBy: 'loop',
  checksWallClock: true,
};
const BY_WORKER: Ruling = { ...ON_TIME, wokenBy: 'worker' };
const AS_NATIVE: Ruling = { ...ON_TIME, wokenBy: 'outerTimer' };
const HELD: Ruling = { ...ON_TIME, notBefore: Infinity };
const STOPPED: Ruling = { ...HELD, countsDown: false };

/** Immediates and short timeouts run under every policy, until a chain of timeouts is deep. */
const followsPolicy = ({ role }: Timer): boolean => role !== 'immediate' && role !== 'short';

/**
 * A grace starts when the page is hidden, or later if something other than a timer sets the timer.
 * Only deadlines are compared with its end, which is therefore no event and needs no wake-up.
 */
export function isDueInGrace(timer: Timer, { settings, leftAt }: Page): boolean {
  const { background, grace = 0 } = settings;
  const hasGrace = background === 'pause' && grace > 0 && timer.traits.background === undefined;
  const endsAt = max(timer.graceStart ?? leftAt, leftAt) + grace;
  return hasGrace && followsPolicy(timer) && timer.deadline < endsAt;
}

/** The policy that is in force, which for the page's may fire more often than the one that is set. */
export function policyOf(timer: Timer, page: Page): BackgroundPolicy {
  if (timer.traits.background !== undefined) return timer.traits.background;
  const { settings, awakeRequests, modes } = page;
  const { background } = settings;
  if (background === 'run' || awakeRequests.some((request) => request.background === 'run'))
    return 'run';
  const isPauseLifted = background === 'pause' && (modes.length > 0 || isDueInGrace(timer, page));
  return isPauseLifted || awakeRequests.length > 0 ? 'throttle' : background;
}

/** A heartbeat keeps its pace, but wakes the page no more often than a browser would at first. */
function ruleOnHeartbeat({ delay, deadline }: Timer): Ruling {
  return delay < SECOND ? { ...ON_TIME, notBefore: ceil(deadline / SECOND) * SECOND } : ON_TIME;
}

function ruleOnDozing(timer: Timer, page: Page): Ruling {
  const reason = whyNotRoutine(timer, page);
  if (reason !== undefined) return reason === 'heartbeat' ? ruleOnHeartbeat(timer) : AS_NATIVE;
  return { ...ON_TIME, notBefore: routineWakeUp(timer, page), checksWallClock: false };
}

/** Why a timer whose policy is set to `doze` does not doze. */
export function whyAwake(timer: Timer, page: Page): AwakeReason | undefined {
  if ((timer.traits.background ?? page.settings.background) !== 'doze') return undefined;
  return policyOf(timer, page) === 'doze' ? whyNotRoutine(timer, page) : 'keepAwake';
}

export function ruleOn(timer: Timer, page: Page): Ruling {
  if (timer.traits.scope?.status === 'paused') return STOPPED;
  if (page.presence === 'foreground') return ON_TIME;
  const policy = policyOf(timer, page);
  if (policy === 'freeze' && followsPolicy(timer)) return STOPPED;
  if (page.presence === 'cached') return timer.traits.clock === 'wall' ? HELD : STOPPED;
  if (policy === 'run' && page.presence === 'hidden') return BY_WORKER;
  if (!followsPolicy(timer)) {
    // In the queue, a timeout of 2 ms would be passed by a longer one on a native timer.
    const isAmongNative = timer.delay > 0 && ['doze', 'native', 'auto'].includes(policy);
    return isAmongNative ? AS_NATIVE : ON_TIME;
  }
  if (policy === 'pause') return HELD;
  if (policy === 'doze') return ruleOnDozing(timer, page);
  if (policy === 'auto') return isHeartbeat(timer, page) ? ruleOnHeartbeat(timer) : AS_NATIVE;
  return policy === 'native' ? AS_NATIVE : ON_TIME;
}

/** Whether a background mode changes anything. */
export const heedsModes = ({ background }: Settings): boolean =>
  background === 'pause' || background === 'doze';
