/* Finds a run's repeating requests, and says of each whether it is safe to try holding it. */
import { compileRequests, findNamed } from '../background/requests.js';
import type { NamedRequest } from '../background/requests.js';
import { looksLikeHeartbeat, looksLikeJob } from '../report/request-names.js';
import { groupBy } from './group-by.js';
import {
  callsByName,
  callsOf,
  gapsOf,
  isHidden,
  nameOf,
  periodOf,
  seesNextTurn,
  turnOf,
  wasSlowed,
} from './measure.js';
import type { Effect, Settings } from './page/protocol.js';
import { remember } from './remember.js';
import type { Call, Run } from './run.js';

export interface Advice {
  /** Unset if the request is to be left as it is. */
  policy?: 'pause' | 'throttle';
  reason: string;
}

export interface Poll extends Advice, Pick<Call, 'method' | 'pattern'> {
  period: number;
  hasTimer: boolean;
  /** The line that sets its timer. */
  where: string | undefined;
}

/** It takes this many gaps to repeat, and a silence of this many periods to have ended. */
const LEAST_GAPS = 2;
const SILENT_PERIODS = 2.5;

const DEEDS: Record<Effect | 'ping' | 'storage', string> = {
  title: 'changed the title',
  icon: 'changed the icon',
  notification: 'showed a notification',
  sound: 'played a sound',
  download: 'began a download',
  navigation: 'left the page',
  dialog: 'opened a dialog',
  ping: 'sent on a socket',
  storage: 'wrote to storage',
};

export const HOLDING = ['freeze', 'pause', 'doze'];
/** Other names that may be a heartbeat's, such as `queue`, are no reason to make more requests. */
const SURE_HEARTBEAT = /beat|alive|presence|\b(ping|lease|lock|renew|touch)/i;
/** Chromium's slowest wake-ups, and a little. A longer silence is ours. */
const LONGEST_THROTTLING = 62_000;

type Matcher = (pattern: string) => NamedRequest | undefined;

/** Returns a function that finds which of these `requests` names the requests of a pattern. */
export function matcherFor(requests: Settings['requests'], run: Run): Matcher {
  const named = compileRequests(requests);
  return remember((pattern) => {
    const [address = '', operationName] = pattern.split('#');
    // No URL has a `*` in its host.
    if (!URL.canParse(address, run.url)) return undefined;
    const body = JSON.stringify({ operationName });
    return findNamed(named, { channel: 'request', url: new URL(address, run.url), body });
  });
}

/** One of several jobs may have ended while the pattern goes on. */
function hasEnded(calls: Call[], period: number, run: Run): boolean {
  const jobs = [...groupBy(calls, ({ subject }) => subject).values()];
  return [calls, ...jobs.filter((job) => gapsOf(job).length >= LEAST_GAPS)].some((job) => {
    const [lastAt, own] = [job.at(-1)!.at, Math.max(period, periodOf(job))];
    // One that Chromium has throttled runs on return.
    const isMissed = lastAt < run.shownAt && seesNextTurn(own, run);
    return isMissed || run.endAt - lastAt > SILENT_PERIODS * own;
  });
}

function adviseAlone(calls: Call[], period: number, run: Run): Advice {
  const [{ pattern, isRead }] = calls as [Call];
  const timers = new Set(calls.map(({ timer }) => timer?.id));
  timers.delete(undefined);
  if (timers.size === 0) {
    const { from } = calls.at(-1)!;
    const maker = from === 'page' ? 'a worker or a loop' : `a ${from}`;
    return { reason: `out of reach: ${maker} makes it` };
  }

  const { status: lastStatus = 0 } = calls.at(-1)!;
  const wasRefused = calls[0]!.status! < 300 && lastStatus >= 400 && lastStatus < 429;
  const isAlive = SURE_HEARTBEAT.test(pattern) && !hasEnded(calls, period, run);
  if ((wasRefused || (isAlive && looksLikeHeartbeat(pattern))) && wasSlowed(calls, run))
    return { policy: 'throttle', reason: 'a heartbeat, which the browser slowed' };
  if (looksLikeHeartbeat(pattern)) return { reason: 'leave it: it looks like a heartbeat' };
  const deed = run.events.find(({ kind, timer }) => kind in DEEDS && timers.has(timer?.id));
  if (deed) return { reason: `leave it: its timer ${DEEDS[deed.kind as Effect]}` };
  if (hasEnded(calls, period, run)) return { reason: 'leave it: it ended by itself' };
  if (wasRefused) return { reason: 'leave it: the server began to refuse it' };
  if (!isRead) return { reason: 'yours to decide: it may be a write' };
  if (looksLikeJob(pattern)) return { reason: 'yours to decide: it may be a job' };
  if (/^[/*]*\*[/*]*$/.test(pattern)) return { reason: 'yours to decide: it has no name' };
  if (3 * period + turnOf(0) > run.shownAt) return { reason: 'too slow to tell: use --hidden' };
  return { policy: 'pause', reason: 'nothing was seen to wait for it' };
}

/** A pattern holds the timers of all that it matches, and with each timer all that it does. */
function findBystander(poll: Poll, held: Set<string>, run: Run): string | undefined {
  const matches = matcherFor({ [poll.pattern]: 'pause' }, run);
  const timersOf = (name: string): string[] =>
    callsOf(run, name).flatMap(({ timer }) => timer?.id ?? []);
  const own = new Set(timersOf(nameOf(poll)));
  for (const [name, [call]] of callsByName(run)) {
    const timers = held.has(name) ? [] : timersOf(name);
    if (timers.some((id) => own.has(id))) return `leave it: its timer also sent ${name}`;
    if (timers.length > 0 && matches(call!.pattern))
      return `yours to decide: it would name ${name} too`;
  }
  return undefined;
}

function withoutBystanders(polls: Poll[], run: Run): Poll[] {
  const held = new Set(polls.filter(({ policy }) => policy === 'pause').map(nameOf));
  const checked = polls.map((poll) => {
    const reason = poll.policy === 'pause' && findBystander(poll, held, run);
    return reason ? { ...poll, policy: undefined, reason } : poll;
  });
  const hasChanged = checked.some((poll, index) => poll !== polls[index]);
  return hasChanged ? withoutBystanders(checked, run) : polls;
}

/** The most frequent comes first. */
export function findPolls(run: Run): Poll[] {
  const polls = [...callsByName(run).values()].flatMap((all): Poll[] => {
    // What the page asks for as it loads is no part of a poll's pace.
    const calls = all.slice(Math.max(all.findIndex(({ at }) => at >= 0) - 1, 0));
    const hiddenGaps = gapsOf(calls.filter((call) => isHidden(call, run)));
    if (gapsOf(calls).length < LEAST_GAPS || hiddenGaps.length === 0) return [];
    const [{ method, pattern }] = calls as [Call];
    const period = periodOf(calls);
    const timer = calls.filter((call) => call.timer).at(-1)?.timer;
    const place = { hasTimer: timer !== undefined, where: timer?.where };
    return [{ method, pattern, period, ...place, ...adviseAlone(calls, period, run) }];
  });
  return withoutBystanders(polls, run).sort((a, b) => a.period - b.period);
}

function silenceAt(time: number, poll: Poll, run: Run): number {
  const at = Math.min(time, run.shownAt - 1);
  return at - (callsOf(run, nameOf(poll)).findLast((call) => call.at <= at)?.at ?? 0);
}

const matcherOf = remember((run: Run) => matcherFor(run.settings.requests, run));

/** The polls of which a policy of the run was keeping back a request at that time. */
export function heldAt(time: number, polls: Poll[], run: Run): Poll[] {
  return polls.filter((poll) => {
    const policy = matcherOf(run)(poll.pattern)?.policy ?? run.settings.background;
    return (
      poll.hasTimer && HOLDING.includes(policy) && silenceAt(time, poll, run) > turnOf(poll.period)
    );
  });
}

/** Whether the poll did in that run what the policy says. */
export function hasTakenEffect(poll: Poll, policy: string, run: Run): boolean {
  const { shownAt, steadyAt } = run;
  if (policy === 'throttle' || policy === 'run') return !wasSlowed(callsOf(run, nameOf(poll)), run);
  const least = Math.max(turnOf(poll.period), Math.min(shownAt - steadyAt, LONGEST_THROTTLING));
  return policy !== 'pause' || silenceAt(shownAt, poll, run) > least;
}
