/* The background policies, as pure functions of a timer and the page. */
import { Math } from '../host/builtins.js';
import { nextOnGrid } from '../host/clock.js';
import { IS_WEBKIT } from '../host/platform.js';
import { dozeGraceOf, firesMoreOften, wakeEveryOf } from '../timers/settings.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import { hasDeadline, isPoll, isShort, MAX_NESTING, SHORT_DELAY } from '../timers/kinds.js';
import type { Timer } from '../timers/timer.js';
import type { Page } from './page.js';
import { BRIEF_DELAY } from './runs.js';
import { moreAwakeOf } from './requests.js';
import type { NamedRequest } from './requests.js';

/** Fewer runs may be the first retries of something that will end by itself. */
const ROUTINE_RUNS = 5;
/** Chromium too spares a page for this long after its title has changed. */
const TITLE_LINGER = 3000;

/** Why `doze` does not take a timer for routine. */
export type AwakeReason =
  | 'long delay'
  | 'under a second'
  | 'heartbeat'
  | 'background mode'
  | 'title'
  | 'several timers'
  | 'too few runs'
  | 'grace';

/** Immediates and short timeouts run under every policy, until a chain of timeouts is deep. */
function followsPolicy(timer: Timer): boolean {
  return isShort(timer) ? timer.nesting! > MAX_NESTING : timer.kind !== 'immediate';
}

const hasMode = ({ context }: Page): boolean => !!context.modeWatcher?.modes[0];

/**
 * Under `pause`, a grace starts when the page is hidden, or later if something other than a timer
 * sets the timer. Only deadlines are compared with its end, which therefore needs no wake-up.
 */
export function isDueInGrace(timer: Timer, { context, leftAt }: Page): boolean {
  const { background, grace = 0 } = context.settings;
  const hasGrace = background === 'pause' && grace > 0 && !timer.traits.background;
  const dueAt = hasDeadline(timer) ? timer.deadline : timer.setAt;
  return hasGrace && dueAt < (timer.graceStart ?? leftAt) + grace;
}

/**
 * The named request whose policy the timer has taken. To be held, its last two runs must have made
 * named requests and nothing else, or a ticker that polls now and then would be held too.
 */
export function namedRequestOf({ record, traits }: Timer): NamedRequest | undefined {
  if (!record || traits.background) return undefined;
  const { keptAwakeBy, lastRun, runBefore, isHeartbeat, timers } = record;
  if (keptAwakeBy || isHeartbeat || timers.size > 1) return keptAwakeBy;
  const isOnlyPoll = [lastRun, runBefore].every((run) => run?.named && !run.didMore);
  return isOnlyPoll ? moreAwakeOf(lastRun!.named, runBefore!.named!) : undefined;
}

/** The timer's own policy, or else that of its requests or the page's, with all that lifts those. */
export function policyOf(timer: Timer, page: Page): BackgroundPolicy {
  if (timer.traits.background) return timer.traits.background;
  const { settings, awakeRequests } = page.context;
  let policy = settings.background;
  if (policy === 'auto' || policy === 'doze') policy = namedRequestOf(timer)?.policy ?? policy;
  else if (policy === 'pause' && (hasMode(page) || isDueInGrace(timer, page))) policy = 'throttle';
  for (const { background } of awakeRequests) policy = firesMoreOften(policy, background);
  return policy;
}

const isHeartbeat = ({ record, partOf }: Timer): boolean =>
  !!(record ?? partOf?.record)?.isHeartbeat;

/** For an interval, or a timeout that is not short, under `doze`. Unset if it is routine. */
export function whyAwake(timer: Timer, page: Page): AwakeReason | undefined {
  const { kind, delay, deadline, record, traits } = timer;
  const { settings, watch } = page.context;
  const isOwn = !!traits.background;
  if (!isOwn && isHeartbeat(timer)) return 'heartbeat';
  if (delay >= wakeEveryOf(settings)) return 'long delay';
  if (!isOwn && hasMode(page)) return 'background mode';
  // A brief timeout that continues nothing is a step of some job, such as a batch.
  const isBrief = kind === 'timeout' && delay < BRIEF_DELAY && !record;
  if (isBrief && !isPoll(timer)) return 'under a second';
  const grace = dozeGraceOf(settings);
  if (isOwn || isPoll(timer) || namedRequestOf(timer))
    return deadline < page.leftAt + grace ? 'grace' : undefined;

  // The rest is a guess, which is made only where writes can be seen.
  if (!record || !watch?.seesRequests) return 'too few runs';
  if (record.lastRunAt! - page.titleChangedAt! < TITLE_LINGER) return 'title';
  if (record.timers.size > 1) return 'several timers';
  if (record.runs < ROUTINE_RUNS) return 'too few runs';
  return record.lastRunAt! - record.firstRunAt! < grace ? 'grace' : undefined;
}

/**
 * What the timer may do for now. It is never `auto`, and `doze` only for a timer that is routine.
 * `native` is also the answer for a timer that no policy applies to.
 */
export function policyInForce(timer: Timer, page: Page): BackgroundPolicy {
  const { traits, kind, delay } = timer;
  if (traits.scope?.status === 'paused') return 'freeze';
  if (page.presence === 'foreground') return 'native';
  // Firefox would give a hidden page a frame a second.
  if (kind === 'animationFrame') return 'pause';
  const policy = policyOf(timer, page);
  if (page.presence === 'cached') {
    return traits.clock === 'wall' && policy !== 'freeze' ? 'pause' : 'freeze';
  }
  // Where later timeouts are kept on pace, a short one that the browser throttled would fall behind.
  if (!followsPolicy(timer)) return policy === 'run' || policy === 'throttle' ? policy : 'native';
  if (policy !== 'auto' && policy !== 'doze') return policy;
  if (!hasDeadline(timer) || isShort(timer)) return 'native';
  if (policy === 'doze' && !whyAwake(timer, page)) return policy;
  // WebKit throttles only nested timers, so under `throttle` it would wake more than once a second.
  // https://github.com/WebKit/WebKit/blob/main/Source/WebCore/page/DOMTimer.cpp
  return isHeartbeat(timer) && !(IS_WEBKIT && delay < 1000) ? 'throttle' : 'native';
}

/** Routine timers wake together, on a grid of `wakeEvery` that starts at the end of the grace. */
function nextRoutineWakeUp(timer: Timer, { context, leftAt }: Page): number {
  const wakeEvery = wakeEveryOf(context.settings);
  const since = timer.kind === 'interval' ? (timer.record?.lastRunAt ?? timer.setAt) : timer.setAt;
  // Each tab has its own grid, and sets this timer when any tab has run.
  if (timer.traits.use === 'sharedPoll') return since + wakeEvery;
  return nextOnGrid(leftAt + dozeGraceOf(context.settings), wakeEvery, since);
}

/** When the timer may fire under the policy that is in force. At `Infinity` it is held. */
export function releaseTime(timer: Timer, policy: BackgroundPolicy, page: Page): number {
  const { deadline, setAt } = timer;
  if (policy === 'native') return deadline;
  if (policy === 'pause' || policy === 'freeze') return Infinity;
  if (policy === 'doze') return Math.max(deadline, nextRoutineWakeUp(timer, page));
  // The queue escapes the browser's clamp on a deep chain, and so has to apply it.
  return isShort(timer) && followsPolicy(timer)
    ? Math.max(deadline, setAt + SHORT_DELAY)
    : deadline;
}
