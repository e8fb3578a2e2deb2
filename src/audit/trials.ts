/* Tries holding the polls, and finds those that can be held with no problem. */
import { AuditFailure } from './failure.js';
import { nameOf } from './measure.js';
import { alignRuns } from './names.js';
import type { Settings } from './page/protocol.js';
import { findPolls, heldAt, matcherFor } from './polls.js';
import type { Poll } from './polls.js';
import { findProblems } from './problems.js';
import type { Problem } from './problems.js';
import type { Run } from './run.js';

/** Each takes minutes. */
const MOST_TRIES = 5;
/** If one of several polls did harm, these are the first to be let go. */
const SUSPECT = /auth|user|\bme\b|account|sess|status|state|check|poll|wait|job|progress/i;

export type Requests = NonNullable<Settings['requests']>;

/** A second run, beside the first. */
export interface Trial {
  run: Run;
  problems: Problem[];
  nativeProblems: Problem[];
}

export interface Outcome {
  first: Run;
  /** The run that the page is judged by: as it is configured, as the flags ask, or with the advice. */
  second: Trial;
  /** The run that had the advice in force, and no problem. Unset if there is no advice. */
  proof?: Trial;
  advice: Requests;
  /** The first run's, with what the trials have shown. */
  polls: Poll[];
  /** Those that had a problem, and led to less advice. */
  failed: Trial[];
  /** Why a further run could not be made. */
  stoppedBy?: string;
}

export type MakeSecondRun = (requests: Requests | undefined) => Promise<Run>;

/** What has been learnt so far. */
interface Search extends Omit<Outcome, 'second' | 'advice'> {
  tries: number;
}

const toRequests = (polls: Poll[]): Requests =>
  Object.fromEntries(polls.map(({ pattern, policy }) => [pattern, policy!]));

function withdraw(polls: Poll[], reason: string): void {
  for (const poll of polls) Object.assign(poll, { policy: undefined, reason });
}

async function attempt(search: Search, making: Promise<Run>): Promise<Trial> {
  const [first, run] = alignRuns(search.first, await making);
  if (first !== search.first) Object.assign(search, { first, polls: findPolls(first) });
  const [nativeProblems, problems] = findProblems(first, run, search.polls);
  if (first.stepError && run.stepError) {
    throw new AuditFailure(`${first.stepError} It did in both runs, so they cannot be compared.`);
  }
  return { run, problems, nativeProblems };
}

/** The likelier half of the polls to have caused the problems. */
function pickSuspects(held: Poll[], problems: Problem[]): Poll[] {
  const named = held.filter((poll) => problems.some(({ request }) => request === nameOf(poll)));
  if (named.length > 0 && named.length < held.length) return named;
  const byName = [...held].sort((a, b) => +SUSPECT.test(a.pattern) - +SUSPECT.test(b.pattern));
  return byName.slice(held.length >> 1);
}

/**
 * Tries all the advice at once. After a problem it tries the less suspect polls, and then those with
 * the others. Returns the last run, if that had a problem which no held poll accounts for.
 */
async function narrow(
  search: Search,
  own: Requests,
  make: MakeSecondRun,
): Promise<Trial | undefined> {
  const { polls, failed } = search;
  const findOwn = matcherFor(own, search.first);
  const groups = [polls.filter(({ policy, pattern }) => policy && !findOwn(pattern))];
  const accepted: Poll[] = [];
  let unexplained: Trial | undefined;

  for (let group; (group = groups.shift());) {
    if (group.length === 0) continue;
    const requests = { ...own, ...toRequests([...accepted, ...group]) };
    // All that such a run held would be held again.
    let trial = failed.find(
      (one) =>
        one !== unexplained &&
        Object.keys(one.run.settings.requests!).every((name) => name in requests),
    );
    if (!trial && search.tries++ >= MOST_TRIES) break;
    trial ??= await attempt(search, make(requests));
    // The run has shown that a pattern held an id.
    if (search.polls !== polls)
      return narrow(Object.assign(search, { proof: undefined }), own, make);

    const { run, problems } = trial;
    const held = group.filter((poll) => problems.some((problem) => problem.held.includes(poll)));
    if (problems.length === 0) {
      const asleep = heldAt(run.shownAt, group, run);
      const awake = group.filter((poll) => poll.policy === 'pause' && !asleep.includes(poll));
      withdraw(awake, 'leave it: naming it did not put it to sleep');
      if (awake.length > 0) groups.unshift(group.filter(({ policy }) => policy));
      else {
        accepted.push(...group);
        search.proof = trial;
      }
    } else if (held.length === 0) {
      // It may be the server's, or chance. Only a second time is it this run's own.
      if (unexplained) return trial;
      failed.push((unexplained = trial));
      groups.unshift(group);
    } else {
      if (!failed.includes(trial)) failed.push(trial);
      const suspects = pickSuspects(held, problems);
      if (group.length === 1) withdraw(group, 'leave it: holding it led to a problem');
      else
        groups.unshift(
          group.filter((poll) => !suspects.includes(poll)),
          suspects,
        );
    }
  }
  return undefined;
}

/**
 * `given` is what the flags ask for. Without a policy or requests there, the audit looks for its own
 * advice: at once, or for a page that has frame-timers after a run as it is configured.
 */
export async function runTrials(
  first: Run,
  given: Settings,
  make: MakeSecondRun,
): Promise<Outcome> {
  const search: Search = { first, polls: findPolls(first), failed: [], tries: 0 };
  const isChosen = (given.background ?? given.requests) !== undefined;
  let second =
    isChosen || first.ownSettings ? await attempt(search, make(given.requests)) : undefined;
  const { background = 'auto', requests: own = {} } = second?.run.settings ?? {};
  const mayAdvise = !second?.problems.length && (background === 'auto' || background === 'doze');

  try {
    if (isChosen && given.requests && mayAdvise && !given.background) search.proof = second;
    const unexplained = mayAdvise && !isChosen ? await narrow(search, own, make) : undefined;
    second ??= search.proof ?? unexplained ?? (await attempt(search, make(undefined)));
  } catch (error) {
    // A run that had a problem may have ended the session that the next one needs.
    if (!(error instanceof AuditFailure) || search.failed.length === 0) throw error;
    search.stoppedBy = error.message;
    second ??= search.proof ?? search.failed.pop()!;
  }

  const advice = search.proof?.run.settings.requests ?? {};
  const findAdvised = matcherFor(advice, first);
  const findInForce = matcherFor(second.run.settings.requests, first);
  for (const poll of search.polls) {
    const named = findInForce(poll.pattern);
    if (named && (isChosen || named.pattern in own))
      withdraw([poll], `you named it: ${named.policy}`);
    else if (poll.policy && !findAdvised(poll.pattern)) withdraw([poll], 'not tried by itself');
  }
  return { ...search, second, advice };
}
