/* What the runs have shown, and no more. */
import { formatSpan } from '../report/text.js';
import { groupBy } from './group-by.js';
import { nameOf, perMinute, requestRate, wakeUpRate, wasSlowed } from './measure.js';
import type { Run } from './run.js';
import { isTooShort } from './schedule.js';
import type { Outcome, Trial } from './trials.js';

/** A gain is at least this share, and more than the one count that a window's edge can give. */
const LEAST_SHARE = 0.25;

export interface Verdict {
  tone: 'good' | 'neutral' | 'bad';
  sentences: string[];
}

export const listWords = (words: string[]): string => new Intl.ListFormat('en').format(words);

function describeSaving(
  noun: string,
  rateOf: (run: Run) => number,
  first: Run,
  run: Run,
): string[] {
  const [before, after] = [rateOf(first), rateOf(run)];
  const isGain = before - after > perMinute(1, run) && before - after >= LEAST_SHARE * before;
  return isGain ? [`${noun} fell from ${before} to ${after} a minute`] : [];
}

/** The lines of the timers that send on a socket, and whether the browser has slowed each. */
function findHeartbeats(run: Run): Map<string, boolean> {
  const pings = run.events.filter(({ kind }) => kind === 'ping');
  const byLine = groupBy(pings, ({ timer }) => timer?.where ?? 'a socket');
  return new Map([...byLine].map(([where, own]) => [where, wasSlowed(own, run)]));
}

/** A problem on native timers may be chance. It is a gain only with a timer that was kept on pace. */
function describeRescue({ first, polls }: Outcome, { run, nativeProblems }: Trial): string[] {
  const paced = findHeartbeats(run);
  const sockets = [...findHeartbeats(first)]
    .filter(([where, isSlowed]) => isSlowed && paced.get(where) === false)
    .map(([where]) => where);
  const requests = polls.filter((poll) => run.settings.requests?.[poll.pattern] === 'throttle');
  const hasClosed = nativeProblems.some(({ kind }) => kind === 'close');
  const kept = [...(hasClosed ? sockets : []), ...requests.map(nameOf)];
  if (kept.length === 0) return [];
  const effect =
    nativeProblems.length > 0 ? ', and the problems of native timers did not come' : '';
  return [`the heartbeat of ${listWords(kept)} kept its pace${effect}`];
}

export function judge(outcome: Outcome): Verdict {
  const { first, second, proof, stoppedBy } = outcome;
  const span = formatSpan(first.shownAt);
  const stop = stoppedBy === undefined ? [] : [`No further run could be made. ${stoppedBy}`];
  if (second.problems.length > 0) {
    const sentence =
      'The second run had a problem that native timers did not, so there is no advice.';
    return { tone: 'bad', sentences: [sentence, ...stop] };
  }

  const trial = proof ?? second;
  const gains = [
    ...describeSaving('requests', requestRate, first, trial.run),
    ...describeSaving('wake-ups', wakeUpRate, first, trial.run),
    ...describeRescue(outcome, trial),
  ];
  const isShort = isTooShort(first);
  const subject = proof ? 'With this advice' : `Under ${trial.run.settings.background}`;
  const withoutGain = proof
    ? `The named polls slept, but ${first.browser} makes few requests for them anyway.`
    : `${subject}, no gain showed in ${first.browser}.`;
  const sentences = [
    gains.length > 0 ? `${subject}, ${listWords(gains)}.` : withoutGain,
    `In ${span}, that run had no closed socket, error, dialog, navigation, failed request or late effect that native timers did not.`,
    'The audit cannot see what the page shows, what the server makes of silence, or what comes later.',
    ...(isShort
      ? ['This run was too short to tell: audit with the default times before you ship.']
      : []),
    ...stop,
  ];
  return { tone: (gains.length > 0 || proof) && !isShort ? 'good' : 'neutral', sentences };
}
