/* Finds a run's repeating requests, and says of each whether it is safe to try holding it. */
import { compileRequests, findNamed } from '../background/requests.js';
import type { NamedRequest } from '../background/requests.js';
import { looksLikeHeartbeat, looksLikeJob } from '../report/request-names.js';
import { groupBy } from './group-by.js';
import { gapsOf, isHidden, nameOf, periodOf, wasSlowed } from './measure.js';
import type { Effect, Settings } from './page/protocol.js';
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

/** Returns a function that finds which of these `requests` names the requests of a pattern. */
export function matcherFor(
  requests: Settings['requests'],
  run: Run,
): (pattern: string) => NamedRequest | undefined {
  const named = compileRequests(requests);
  return (pattern) => {
    const [address = '', operationName] = pattern.split('#');
    // No URL has a `*` in its host.
    if (!URL.canParse(address, run.url)) return undefined;
    const body = JSON.stringify({ operationName });
    return findNamed(named, { channel: 'request', url: new URL(address, run.url), body });
  };
}

/** One of several jobs may have ended while the pattern goes on. */
function hasEnded(calls: Call[], period: number, run: Run): boolean {
  const jobs = [...groupBy(calls, ({ subject }) => subject).values()];
  return [calls, ...jobs.filter((job) => gapsOf(job).length >= LEAST_GAPS)].some((job) => {
    const silence = run.endAt - job.at(-1)!.at;
    // A slow one that Chromium has throttled runs on return, so its silence is never this long.
    return silence > SILENT_PERIODS * Math.max(period, periodOf(job));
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

  const isSlowed = wasSlowed(calls, run);
  const wasRefused = calls[0]!.status! < 400 && calls.some(({ status }) => isRefusal(status));
  if (looksLikeHeartbeat(pattern) || (wasRefused && isSlowed)) {
    return isSlowed && (wasRefused || !hasEnded(calls, period, run))
      ? { policy: 'throttle', reason: 'a heartbeat, which the browser slowed' }
      : { reason: 'leave it: it looks like a heartbeat' };
  }
  const deed = run.events.find(({ kind, timer }) => kind in DEEDS && timers.has(timer?.id));
  if (deed) return { reason: `leave it: its timer ${DEEDS[deed.kind as Effect]}` };
  if (hasEnded(calls, period, run)) return { reason: 'leave it: it ended by itself' };
  if (wasRefused) return { reason: 'leave it: the server began to refuse it' };
  if (!isRead) return { reason: 'yours to decide: it may be a write' };
  if (looksLikeJob(pattern)) return { reason: 'yours to decide: it may be a job' };
  if (/^[/*]*\*[/*]*$/.test(pattern)) return { reason: 'yours to decide: it has no name' };
  return { policy: 'pause', reason: 'nothing waited for it' };
}

export const isRefusal = (status = 0): boolean => status >= 400 && status < 500;

/** A pattern holds the timers of all that it matches, and with each timer all that it does. */
function findBystander(poll: Poll, held: Set<string>, run: Run): string | undefined {
  const matches = matcherFor({ [poll.pattern]: 'pause' }, run);
  const byName = groupBy(
    run.calls.filter(({ timer }) => timer),
    nameOf,
  );
  const own = new Set(byName.get(nameOf(poll))!.map(({ timer }) => timer!.id));
  for (const [name, calls] of byName) {
    if (held.has(name)) continue;
    if (calls.some(({ timer }) => own.has(timer!.id)))
      return `leave it: its timer also sent ${name}`;
    if (matches(calls[0]!.pattern)) return `yours to decide: it would name ${name} too`;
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
  const polls = [...groupBy(run.calls, nameOf).values()].flatMap((all): Poll[] => {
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

/** The polls of which a policy of the run was keeping back a request at that time. */
export function heldAt(time: number, polls: Poll[], run: Run): Poll[] {
  const at = Math.min(time, run.shownAt - 1);
  const findPattern = matcherFor(run.settings.requests, run);
  return polls.filter((poll) => {
    const policy = findPattern(poll.pattern)?.policy ?? run.settings.background;
    if (!['freeze', 'pause', 'doze'].includes(policy) || !poll.hasTimer) return false;
    const last = run.calls.filter((call) => call.at <= at && nameOf(call) === nameOf(poll)).at(-1);
    return at - (last?.at ?? 0) > poll.period + Math.max(poll.period / 4, 1500);
  });
}
