/* What only one of two runs had. */
import { countOf, formatSpan } from '../report/text.js';
import { groupBy } from './group-by.js';
import { callsOf, isSteady, nameOf, seesNextTurn } from './measure.js';
import { matchNames } from './names.js';
import type { Effect } from './page/protocol.js';
import { heldAt, HOLDING, matcherFor } from './polls.js';
import type { Poll } from './polls.js';
import type { Call, Run, Timer } from './run.js';
import { isSignIn } from './sign-in.js';

/** An outage is a 5xx or no answer, and a refusal is a 4xx or a redirect. */
const FAILURES = ['close', 'error', 'outage', 'refusal'] as const;

export interface Problem {
  kind: (typeof FAILURES)[number] | Effect | 'write' | 'timer' | 'step';
  /** The same for the same thing in another run. */
  key?: string;
  /** When it happened, or should have. */
  at: number;
  /** One sentence. */
  text: string;
  /** Whether it is something of the other run's that came late or never. */
  isMissing?: boolean;
  /** The name of the request that it is about, if it is about one. */
  request?: string;
  held: Poll[];
}

type Finding = Omit<Problem, 'held'>;

/** Something that a run did. */
interface Occurrence extends Omit<Finding, 'text'> {
  key: string;
  /** The subject of a sentence. */
  title: string;
  /** Whether a timer did it that no setting of the second run touches. */
  isUntouched: boolean;
}

/** The same thing in the first run and in the second. */
type Pair = [Occurrence[], Occurrence[]];

/** Chromium wakes a throttled timer once in this many ms, at another phase in each run. */
const THROTTLED_PERIOD = 60_000;
/** What comes this often is a clock or a heartbeat, whose single times mean nothing. */
const REPEATED = 5;

const TITLES: Record<Effect | 'close' | 'error', (text: string) => string> = {
  close: (text) => `The socket ${text} closed`,
  error: (text) => `"${text}" was not caught`,
  title: (text) => `The title "${text}"`,
  icon: () => 'A change of icon',
  notification: (text) => (text ? `The notification "${text}"` : 'A notification'),
  sound: () => 'A sound',
  download: () => 'A download',
  navigation: (text) => `A navigation to ${text}`,
  dialog: (text) => `The dialog "${text}"`,
};

const isFailure = ({ kind }: Occurrence): boolean => FAILURES.some((one) => one === kind);

function failureOf({ status }: Call): 'outage' | 'refusal' | undefined {
  if (status === 0 || status! >= 500) return 'outage';
  return status! >= 300 && status !== 304 ? 'refusal' : undefined;
}

function occurrencesOf(run: Run, second: Run): Occurrence[] {
  const findPattern = matcherFor(second.settings.requests, second);
  const named = new Set(
    run.calls.filter(({ pattern }) => findPattern(pattern)).map(({ timer }) => timer?.id),
  );
  const isUntouched = (timer: Timer | undefined): boolean =>
    timer !== undefined && !named.has(timer.id) && !HOLDING.includes(second.settings.background);

  const events = run.events.flatMap(({ kind, at, text, timer }): Occurrence[] => {
    if (kind === 'ping' || kind === 'storage') return [];
    const key = `${kind} ${text.replace(/[\w-]*\d[\w-]*/g, '*')}`;
    return [{ kind, at, key, title: TITLES[kind](text), isUntouched: isUntouched(timer) }];
  });
  const requests = run.calls.flatMap((call): Occurrence[] => {
    const { at, status, isRead, method, pattern, timer } = call;
    const isWrite =
      status !== undefined && !isRead && method !== 'OPTIONS' && !findPattern(pattern);
    const request = nameOf(call);
    const answer = status === 0 ? 'got no answer' : `was answered ${status}`;
    // A write that the server has failed still came in time.
    return [failureOf(call), isWrite && status !== 0 ? ('write' as const) : undefined].flatMap(
      (kind) => {
        const title = kind === 'write' ? `The write ${request}` : `${request} ${answer}`;
        return kind
          ? [
              {
                kind,
                at,
                key: `${kind} ${request}`,
                request,
                title,
                isUntouched: isUntouched(timer),
              },
            ]
          : [];
      },
    );
  });
  return [...events, ...requests];
}

function describeTimes(found: Occurrence[], run: Run): string {
  const { at } = found[0]!;
  const when = at >= run.shownAt ? 'on return' : `after ${formatSpan(at)}`;
  return found.length > 1 ? `${when} (${countOf(found.length, 'time')} in all)` : when;
}

/** For what is a problem by being there. */
function findExtra(all: Occurrence[], others: Occurrence[], run: Run): Finding | undefined {
  // A refusal at another time, such as that of a token which was then renewed, is another one.
  const excuses = (one: Occurrence, other: Occurrence): boolean =>
    one.kind !== 'refusal' || Math.abs(one.at - other.at) <= 4 * run.leeway;
  // An outage closes the socket of both runs. One that also keeps timing out closes far more often.
  const isFarMore = all[0]?.kind === 'close' && all.length > 2 * others.length;
  const found = all.filter((one) => isFarMore || !others.some((other) => excuses(one, other)));
  if (found[0] === undefined) return undefined;
  const verb = isFailure(found[0]) ? '' : ' came only in this run,';
  return { ...found[0], text: `${found[0].title}${verb} ${describeTimes(found, run)}.` };
}

/** For what is a problem by coming late or never. */
function findMissing(found: Occurrence[], expected: Occurrence[], run: Run): Finding | undefined {
  const { shownAt, leeway } = run;
  function fault(due: Occurrence, text: string): Finding {
    return { ...due, isMissing: true, text: `${due.title} ${text}.` };
  }
  const steady = expected.filter((one) => isSteady(one, run));
  const isClock = expected.length >= REPEATED && expected[0]!.kind !== 'notification';
  if (isClock && steady.length > 0 && found.some(({ at }) => at < shownAt)) {
    const hasStopped = steady.length > 1 && !found.some((one) => isSteady(one, run));
    return hasStopped ? fault(steady[0]!, 'stopped while the page was hidden') : undefined;
  }
  for (const [index, due] of expected.filter(({ at }) => at < shownAt).entries()) {
    const at = found[index]?.at;
    if (at === undefined)
      return fault(due, index === 0 ? 'never came' : `came only ${countOf(index, 'time')}`);
    if (at - due.at > leeway + (due.isUntouched ? THROTTLED_PERIOD : 0))
      return fault(
        due,
        at >= shownAt ? 'came only on return' : `came ${formatSpan(at - due.at)} late`,
      );
  }
  return undefined;
}

/** A server may turn a poll away with a plain answer, after which the page stops asking. */
function findEndedPolls(first: Run, second: Run, polls: Poll[]): Finding[] {
  const { shownAt } = second;
  return heldAt(shownAt, polls, second).flatMap((poll): Finding[] => {
    const request = nameOf(poll);
    const goesOn = (run: Run, from: number): boolean =>
      callsOf(run, request).some(({ at }) => at > from);
    // The one that was held runs at once, and the next a period later.
    const hasEnded = goesOn(first, shownAt) && !goesOn(second, shownAt + poll.period / 2);
    const text = `${request} did not go on after the return.`;
    return hasEnded && seesNextTurn(poll.period, second)
      ? [{ kind: 'timer', at: shownAt, request, text }]
      : [];
  });
}

/** A library that refreshes on return cancels its named poll's timer, and loses nothing. */
function findCancelledTimers({ cancelledSources, shownAt }: Run): Finding[] {
  return cancelledSources
    .filter(({ pattern }) => pattern === undefined)
    .map(({ title, cancelled }) => ({
      kind: 'timer',
      at: shownAt,
      text: `The timer of ${title} was cancelled while overdue, ${countOf(cancelled, 'time')}.`,
    }));
}

/** Drops what came before the hiding. What one run did just before it, the other may have done just after. */
function fromHiding(pair: Pair, leeway: number): Pair {
  const [one, other] = pair.map((all) => all.filter(({ at }) => at >= -leeway)) as Pair;
  while (one[0] && other[0] && Math.min(one[0].at, other[0].at) < 0) {
    if (Math.abs(one[0].at - other[0].at) > leeway) break;
    one.shift();
    other.shift();
  }
  return [one, other].map((all) => all.filter(({ at }) => at >= 0)) as Pair;
}

function pairOccurrences(first: Run, second: Run): Pair[] {
  const both = [first, second].map((run) => occurrencesOf(run, second));
  const [keys, otherKeys] = both.map((all) => new Set(all.map(({ key }) => key)));
  const matches = matchNames(keys!, otherKeys!);
  const [one, other] = both.map((all) => groupBy(all, ({ key }) => matches.get(key) ?? key));
  return [...new Set([...one!.keys(), ...other!.keys()])]
    .map((key) => fromHiding([one!.get(key) ?? [], other!.get(key) ?? []], first.leeway))
    .filter((pair) => pair.flat().length > 0);
}

/** The problems of each run, the earliest first. */
export function findProblems(first: Run, second: Run, polls: Poll[]): [Problem[], Problem[]] {
  const pairs = pairOccurrences(first, second);
  const failures = pairs.filter((pair) => isFailure(pair.flat()[0]!));
  const ofFirst = failures.map(([own, other]) => findExtra(own, other, first));
  const ofSecond = failures.map(([other, own]) => findExtra(own, other, second));
  const firstFailedAt = Math.min(...ofFirst.map((finding) => finding?.at ?? Infinity));

  for (const [inFirst, inSecond] of pairs.filter((pair) => !isFailure(pair.flat()[0]!))) {
    const { at, kind, key } = inFirst[0] ?? inSecond[0]!;
    const isInterruption = kind === 'navigation' || kind === 'dialog';
    const isSignOut = kind === 'navigation' && isSignIn(key);
    if (inSecond.length === 0 && (isSignOut || (isInterruption && at >= firstFailedAt))) {
      // It is how the page took a failure, and nothing that a user waits for.
      ofFirst.push(findExtra(inFirst, [], first));
    } else if (inFirst.length === 0 && (isInterruption || heldAt(at, polls, second).length > 0)) {
      ofSecond.push(findExtra(inSecond, [], second));
    } else {
      ofFirst.push(findMissing(inFirst, inSecond, first));
      ofSecond.push(findMissing(inSecond, inFirst, second));
    }
  }
  ofSecond.push(...findEndedPolls(first, second, polls), ...findCancelledTimers(second));

  const finish = (findings: (Finding | undefined)[], run: Run): Problem[] =>
    [...findings, run.stepError && { kind: 'step', at: run.shownAt, text: run.stepError }]
      .filter((finding): finding is Finding => Boolean(finding))
      .map((finding) => ({ ...finding, held: heldAt(finding.at, polls, run) }))
      .sort((a, b) => a.at - b.at);
  return [finish(ofFirst, first), finish(ofSecond, second)];
}
