/* Tries holding the polls, and finds those that can be held with no problem. */
import { AuditFailure } from './failure.js';
import { nameOf } from './measure.js';
import { alignRuns } from './names.js';
import type { Settings } from './page/protocol.js';
import { findPolls, hasTakenEffect, matcherFor } from './polls.js';
import type { Poll } from './polls.js';
import { findProblems } from './problems.js';
import type { Problem } from './problems.js';
import type { Run } from './run.js';

/** Each takes minutes. No more polls are tried after this many second runs. */
const MOST_RUNS = 5;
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
  /** Those that had a problem, and were followed by another. */
  failed: Trial[];
  /** What a run with nothing named has missed too, and so is not for want of a poll. */
  unrelated: Problem[];
  /** Why the audit has tried no more. */
  notes: string[];
}

export type MakeSecondRun = (requests: Requests | undefined) => Promise<Run>;

/** What has been learnt so far. */
interface Search extends Omit<Outcome, 'second' | 'advice'> {
  readonly make: MakeSecondRun;
  /** A second run with none of the advice. */
  control?: Trial;
  /** The one failure that was put down to chance, and tried again. */
  excused?: Trial;
  runs: number;
}

const toRequests = (polls: Poll[]): Requests =>
  Object.fromEntries(polls.map(({ pattern, policy }) => [pattern, policy!]));

function withdraw(polls: Poll[], reason: string): void {
  for (const poll of polls) Object.assign(poll, { policy: undefined, reason });
}

async function attempt(search: Search, requests: Requests | undefined): Promise<Trial> {
  search.runs++;
  const [first, run] = alignRuns(search.first, await search.make(requests));
  if (first !== search.first) Object.assign(search, { first, polls: findPolls(first) });
  if (first.stepError && run.stepError) {
    throw new AuditFailure(`${first.stepError} It did in both runs, so they cannot be compared.`);
  }
  const [nativeProblems, problems] = findProblems(first, run, search.polls);
  return { run, problems, nativeProblems };
}

/** A failed trial that named no more than these. They would fail too. */
function findKnownFailure({ failed, excused }: Search, requests: Requests): Trial | undefined {
  const namesNoMore = ({ run }: Trial): boolean =>
    Object.keys(run.settings.requests!).every((pattern) => pattern in requests);
  return failed.find((trial) => trial !== excused && namesNoMore(trial));
}

/** Tries these requests, with a further run if a problem may have another cause. */
async function tryRequests(search: Search, requests: Requests): Promise<Trial> {
  const trial = await attempt(search, requests);
  if (!search.control && trial.problems.some(({ isMissing }) => isMissing)) {
    search.control = await attempt(search, undefined);
    search.unrelated = search.control.problems.filter(({ isMissing }) => isMissing);
  }
  trial.problems = trial.problems.filter(
    ({ key }) => !search.unrelated.some((one) => one.key === key),
  );
  if (trial.problems.length === 0) return trial;
  search.failed.push(trial);
  const mayBeChance = trial.problems.every(
    ({ kind, held }) => kind === 'outage' || held.length === 0,
  );
  if (!mayBeChance || search.excused) return trial;
  search.excused = trial;
  return tryRequests(search, requests);
}

/** The likelier half of the polls to have caused the problems. */
function pickSuspects(group: Poll[], problems: Problem[]): Poll[] {
  const held = group.filter((poll) => problems.some((problem) => problem.held.includes(poll)));
  const named = held.filter((poll) => problems.some(({ request }) => request === nameOf(poll)));
  if (named.length > 0 && named.length < held.length) return named;
  const byName = held.sort((a, b) => +SUSPECT.test(a.pattern) - +SUSPECT.test(b.pattern));
  return byName.slice(held.length >> 1);
}

/** Tries all the advice at once. After a problem it tries the less suspect polls, and then adds the others. */
async function narrow(search: Search, own: Requests): Promise<void> {
  const { polls } = search;
  const findOwn = matcherFor(own, search.first);
  const groups = [polls.filter(({ policy, pattern }) => policy && !findOwn(pattern))];
  const accepted: Poll[] = [];
  search.proof = undefined;

  for (let group; (group = groups.shift());) {
    if (group.length === 0) continue;
    const requests = { ...own, ...toRequests([...accepted, ...group]) };
    const known = findKnownFailure(search, requests);
    if (!known && search.runs >= MOST_RUNS) return;
    const trial = known ?? (await tryRequests(search, requests));
    // The run has shown that a pattern held an id, so the polls are other ones now.
    if (search.polls !== polls) return narrow(search, own);

    const suspects = pickSuspects(group, trial.problems);
    if (trial.problems.length === 0) {
      const unmoved = group.filter((poll) => !hasTakenEffect(poll, poll.policy!, trial.run));
      withdraw(unmoved, 'leave it: naming it made no difference');
      if (unmoved.length > 0) {
        groups.unshift(group.filter(({ policy }) => policy));
      } else {
        accepted.push(...group);
        search.proof = trial;
      }
    } else if (group.length === 1 || suspects.length === 0) {
      withdraw(group, 'leave it: the run that named it had a problem');
    } else {
      groups.unshift(
        group.filter((poll) => !suspects.includes(poll)),
        suspects,
      );
    }
  }
}

/** The patterns of `--requests` are advice only if each has done what it says. */
function checkGiven(search: Search, given: Requests, trial: Trial): void {
  for (const [pattern, policy] of Object.entries(given)) {
    const matches = matcherFor({ [pattern]: policy }, trial.run);
    const polls = search.polls.filter((poll) => matches(poll.pattern));
    if (polls.some((poll) => hasTakenEffect(poll, policy, trial.run))) continue;
    const fault = polls.length === 0 ? 'matched no repeating request' : 'made no difference';
    search.notes.push(`"${pattern}" ${fault}, so there is no advice.`);
  }
  if (search.notes.length === 0) search.proof = trial;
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
  const polls = findPolls(first);
  const search: Search = { first, polls, make, failed: [], unrelated: [], notes: [], runs: 0 };
  const isChosen = (given.background ?? given.requests) !== undefined;
  if (isChosen || first.ownSettings) search.control = await attempt(search, given.requests);
  let second = search.control;
  const { background = 'auto', requests: own = {} } = second?.run.settings ?? {};
  const mayAdvise = !second?.problems.length && (background === 'auto' || background === 'doze');

  try {
    if (mayAdvise && !isChosen) await narrow(search, own);
    // Without the policy that was tried, the requests would not do the same.
    else if (mayAdvise && given.requests && (given.background ?? 'auto') === 'auto')
      checkGiven(search, given.requests, second!);
    second ??= search.proof ?? search.control ?? (await attempt(search, undefined));
  } catch (error) {
    // A run that had a problem may have ended the session that the next one needs.
    if (!(error instanceof AuditFailure) || search.failed.length === 0) throw error;
    search.notes.push(`No further run could be made. ${error.message}`);
    second ??= search.proof ?? search.failed.pop()!;
  }

  const advice = search.proof?.run.settings.requests ?? {};
  const [findAdvised, findOwn] = [matcherFor(advice, first), matcherFor(own, first)];
  for (const poll of search.polls) {
    const named = findOwn(poll.pattern);
    if (named) withdraw([poll], `you named it: ${named.policy}`);
    else if (poll.policy && !findAdvised(poll.pattern))
      withdraw([poll], `not tried alone: use --requests`);
  }
  return { ...search, second, advice, unrelated: search.proof ? search.unrelated : [] };
}
