/* What went wrong in one run and not in the other. */
import { countOf, formatSpan } from '../report/text.js';
import type { Log } from './log.js';
import { groupBy, nameRequest } from './measure.js';
import type { Times } from './measure.js';
import type { Incident } from './page/protocol.js';

/** A write that succeeds this often is a poll or a heartbeat, whose single times mean nothing. */
const REPEATED = 5;
/** In ms. Two browsers differ by up to the first, and a retry's jitter seldom by more than the second. */
const LATENESS_RANGE = [2500, 15_000] as const;

type Events = Pick<Log, 'incidents' | 'requests'>;

export interface Comparison {
  times: Times;
  wakeEvery: number;
  pageUrl: string;
}

function findIncidents(own: Events, other: Events, { times, pageUrl }: Comparison): string[] {
  const whileHidden = ({ incidents }: Events): Incident[] =>
    incidents.filter(({ at }) => at >= times.hiddenAt);
  const subjectOf = ({ type, text }: Incident): string =>
    type === 'socket' ? nameRequest({ url: text }, pageUrl) : text;
  const keyOf = (incident: Incident): string => subjectOf(incident).replace(/\d+/g, '0');
  const others = groupBy(whileHidden(other), keyOf);

  return [...groupBy(whileHidden(own), keyOf)]
    .filter(([key, found]) => {
      // An outage closes the socket of both runs. One that also keeps timing out closes far more often.
      const isFarMore =
        found[0]!.type === 'socket' && found.length > 2 * (others.get(key)?.length ?? 0);
      return isFarMore || !others.has(key);
    })
    .map(([, found]) => {
      const first = found[0]!;
      const when =
        first.at > times.endAt ? 'on return' : `after ${formatSpan(first.at - times.hiddenAt)}`;
      const often = found.length > 1 ? ` (${countOf(found.length, 'time')} in all)` : '';
      return first.type === 'socket'
        ? `The socket ${subjectOf(first)} closed ${when}${often}.`
        : `An error was not caught, ${when}${often}: ${first.text}`;
    });
}

/** For two names such as `PUT /notes/a`. */
function areSiblings(...names: [string, string]): boolean {
  const [first, second] = names.map((name) => /^.*\/.+\//.exec(name)?.[0]);
  return first !== undefined && first === second;
}

function findLostWrites(own: Events, other: Events, comparison: Comparison): string[] {
  const { times, wakeEvery, pageUrl } = comparison;
  const allowed = Math.min(Math.max(wakeEvery / 4, LATENESS_RANGE[0]), LATENESS_RANGE[1]);

  function writesOf({ requests }: Events): Map<string, { at: number }[]> {
    const isWrite = ({ method }: { method: string }): boolean =>
      !/^(GET|HEAD|OPTIONS)$/.test(method);
    // A write from just before hiding, in one run, may be from just after it in the other.
    const since = times.hiddenAt - allowed;
    const writes = requests.filter((one) => one.isDone && one.at >= since && isWrite(one));
    return groupBy(writes, (request) => nameRequest(request, pageUrl));
  }

  function judge(expected: number[], found: number[]): string | undefined {
    const isSteady = (at: number): boolean => at >= times.steadyAt && at < times.endAt;
    if (expected.length >= REPEATED && found.length > 0) {
      const hasStopped = expected.filter(isSteady).length > 1 && !found.some(isSteady);
      if (hasStopped) return 'stopped while the page was hidden';
      if (expected.some(isSteady)) return undefined;
    }
    for (const [index, dueAt] of expected.entries()) {
      if (dueAt < times.hiddenAt || dueAt > times.endAt - allowed) continue;
      const at = found[index];
      if (at === undefined)
        return index === 0 ? 'never came' : `came only ${countOf(index, 'time')}`;
      if (at > times.endAt) return 'came only on return';
      if (at - dueAt > allowed) return `came ${formatSpan(at - dueAt)} late`;
    }
    return undefined;
  }

  const [owns, others] = [writesOf(own), writesOf(other)];
  const madeUp = [...owns.keys()].filter((name) => !others.has(name));

  /** Each run may give a new record a random name of its own, at the end of the same path. */
  function findCounterpart(name: string): string {
    const index = owns.has(name) ? -1 : madeUp.findIndex((one) => areSiblings(one, name));
    return index === -1 ? name : madeUp.splice(index, 1)[0]!;
  }

  const timesOf = (writes: { at: number }[] = []): number[] => writes.map(({ at }) => at);
  return [...others].flatMap(([name, expected]) => {
    const fault = judge(timesOf(expected), timesOf(owns.get(findCounterpart(name))));
    return fault === undefined ? [] : `The write ${name} ${fault}.`;
  });
}

export function findProblems(own: Events, other: Events, comparison: Comparison): string[] {
  return [...findIncidents(own, other, comparison), ...findLostWrites(own, other, comparison)];
}
