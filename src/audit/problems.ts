/* What only one of two runs had. */
import { countOf, formatSpan } from '../report/text.js';
import { groupBy } from './group-by.js';
import { isSteady, nameOf } from './measure.js';
import { matchNames } from './names.js';
import type { Effect } from './page/protocol.js';
import { heldAt, isRefusal, matcherFor } from './polls.js';
import type { Poll } from './polls.js';
import type { Run } from './run.js';
import { isSignIn } from './sign-in.js';

type Failure = 'close' | 'error' | 'status';

export interface Problem {
  kind: Failure | Effect | 'write' | 'timer' | 'step';
  /** When it happened, or should have. */
  at: number;
  /** One sentence. */
  text: string;
  /** The name of the request that it is about, if it is about one. */
  request?: string;
  held: Poll[];
}

type Finding = Omit<Problem, 'held'>;

/** Something that a run did. Those with one key are the same thing. */
interface Occurrence extends Omit<Finding, 'text'> {
  key: string;
  /** The subject of a sentence. */
  title: string;
}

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

const isFailure = ({ kind }: Occurrence | Finding): boolean =>
  kind === 'close' || kind === 'error' || kind === 'status';

function occurrencesOf(run: Run, isNamed: (pattern: string) => boolean): Occurrence[] {
  const events = run.events.flatMap(({ kind, at, text }): Occurrence[] =>
    kind === 'ping' || kind === 'storage'
      ? []
      : [
          {
            kind,
            at,
            title: TITLES[kind](text),
            key: `${kind} ${text.replace(/[\w-]*\d[\w-]*/g, '*')}`,
          },
        ],
  );
  const requests = run.calls.flatMap((call): Occurrence[] => {
    const { at, status, isRead, method, pattern } = call;
    const request = nameOf(call);
    if (status! >= 400) {
      // In words, or a status would be taken for an id. A server that fails may do so in any way.
      const key = `${isRefusal(status) ? 'refused' : 'failed'} ${request}`;
      return [{ kind: 'status', at, key, request, title: `${request} was answered ${status}` }];
    }
    const isWrite = status !== undefined && !isRead && method !== 'OPTIONS' && !isNamed(pattern);
    return isWrite
      ? [{ kind: 'write', at, key: request, request, title: `The write ${request}` }]
      : [];
  });
  // What one run did just before it was hidden, the other may have done just after.
  return [...events, ...requests].filter(({ at }) => at >= -run.leeway);
}

function describeTimes(found: Occurrence[], run: Run): string {
  const { at } = found[0]!;
  const when = at >= run.shownAt ? 'on return' : `after ${formatSpan(at)}`;
  return found.length > 1 ? `${when} (${countOf(found.length, 'time')} in all)` : when;
}

/** For what is a problem by being there. */
function findExtra(found: Occurrence[], others: Occurrence[], run: Run): Finding | undefined {
  const [first] = found;
  // An outage closes the socket of both runs. One that also keeps timing out closes far more often.
  const isFarMore = first?.kind === 'close' && found.length > 2 * others.length;
  if (!first || first.at < 0 || (others.length > 0 && !isFarMore)) return undefined;
  const verb = isFailure(first) ? '' : ' came only in this run,';
  return { ...first, text: `${first.title}${verb} ${describeTimes(found, run)}.` };
}

/** For what is a problem by coming late or never. */
function findMissing(found: Occurrence[], expected: Occurrence[], run: Run): Finding | undefined {
  const { shownAt, leeway } = run;
  const fault = (due: Occurrence, text: string): Finding => ({
    ...due,
    text: `${due.title} ${text}.`,
  });
  const [steady, steadyFound] = [expected, found].map((all) =>
    all.filter((one) => isSteady(one, run)),
  );
  if (expected.length >= REPEATED && found.length > 0 && steady!.length > 0) {
    const hasStopped = steady!.length > 1 && steadyFound!.length === 0;
    return hasStopped ? fault(steady![0]!, 'stopped while the page was hidden') : undefined;
  }
  for (const [index, due] of expected.entries()) {
    if (due.at < 0 || due.at > shownAt - leeway) continue;
    const at = found[index]?.at;
    if (at === undefined)
      return fault(due, index === 0 ? 'never came' : `came only ${countOf(index, 'time')}`);
    if (at >= shownAt) return fault(due, 'came only on return');
    if (at - due.at > leeway) return fault(due, `came ${formatSpan(at - due.at)} late`);
  }
  return undefined;
}

/** A server may turn a poll away with a plain answer, after which the page stops asking. */
function findEndedPolls(first: Run, second: Run, polls: Poll[]): Finding[] {
  const { shownAt, endAt } = second;
  return heldAt(shownAt, polls, second).flatMap((poll): Finding[] => {
    const request = nameOf(poll);
    const [before, after] = [first, second].map(({ calls }) =>
      calls.some((call) => nameOf(call) === request && call.at > shownAt + poll.period / 2),
    );
    const text = `${request} did not go on after the return.`;
    const isKnown = endAt - shownAt > 2 * poll.period;
    return isKnown && before && !after ? [{ kind: 'timer', at: shownAt, request, text }] : [];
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

function pairOccurrences(first: Run, second: Run): [Occurrence[], Occurrence[]][] {
  const findPattern = matcherFor(second.settings.requests, second);
  const isNamed = (pattern: string): boolean => findPattern(pattern) !== undefined;
  const both = [first, second].map((run) => occurrencesOf(run, isNamed));
  const [keys, otherKeys] = both.map((all) => new Set(all.map(({ key }) => key)));
  const matches = matchNames(keys!, otherKeys!);
  const [one, other] = both.map((all) => groupBy(all, ({ key }) => matches.get(key) ?? key));
  return [...new Set([...one!.keys(), ...other!.keys()])].map((key) => [
    one!.get(key) ?? [],
    other!.get(key) ?? [],
  ]);
}

/** The problems of each run, the earliest first. */
export function findProblems(first: Run, second: Run, polls: Poll[]): [Problem[], Problem[]] {
  const pairs = pairOccurrences(first, second);
  const failures = pairs.filter((pair) => isFailure(pair.flat()[0]!));
  const ofFirst = failures.map(([own, other]) => findExtra(own, other, first));
  const ofSecond = failures.map(([other, own]) => findExtra(own, other, second));
  const firstFailedAt = Math.min(...ofFirst.map((finding) => finding?.at ?? Infinity));

  for (const [inFirst, inSecond] of pairs.filter((pair) => !failures.includes(pair))) {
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
