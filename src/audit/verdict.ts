/* What the runs have shown, and no more. */
import { countOf, formatSpan } from '../report/text.js';
import { groupBy } from './group-by.js';
import { nameOf, perMinute, requestRate, wakeUpRate, wasSlowed } from './measure.js';
import { hasTakenEffect, heldAt, HOLDING } from './polls.js';
import type { Run } from './run.js';
import { isTooShort } from './schedule.js';
import type { Outcome, Trial } from './trials.js';

/** A gain is at least this share, and more than the one count that a window's edge can give. */
const LEAST_SHARE = 0.25;

export interface Verdict {
  tone: 'good' | 'neutral' | 'bad';
  sentences: string[];
  hasGain?: boolean;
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
  const requests = polls.filter(
    (poll) =>
      run.settings.requests?.[poll.pattern] === 'throttle' && hasTakenEffect(poll, 'throttle', run),
  );
  const hasClosed = nativeProblems.some(({ kind }) => kind === 'close');
  const kept = [...(hasClosed ? sockets : []), ...requests.map(nameOf)];
  if (kept.length === 0) return [];
  const effect =
    nativeProblems.length > 0 ? ', and the problems of native timers did not come' : '';
  return [`the heartbeat of ${listWords(kept)} kept its pace${effect}`];
}

/** Only a run that held something can have saved anything. Other differences are the page's or the server's. */
function describeSavings({ first, second, proof, polls }: Outcome): string[] {
  const { run } = proof ?? second;
  // What the page already saves is not the advice's doing.
  const before = proof && proof !== second ? second.run : first;
  if (!HOLDING.includes(run.settings.background) && heldAt(run.shownAt, polls, run).length === 0)
    return [];
  return [
    ...describeSaving('requests', requestRate, before, run),
    ...describeSaving('wake-ups', wakeUpRate, before, run),
  ];
}

function describeNoGain({ first, second, proof, polls }: Outcome): string {
  if (proof)
    return `The advice held, but saves little in ${first.browser}, which may slow those timers itself.`;
  const open = polls.filter(({ reason }) => /^(yours|too slow|not tried)/.test(reason));
  const untried =
    open.length > 0
      ? ` It did not hold ${countOf(open.length, 'request')} that you could try.`
      : '';
  return `Under ${second.run.settings.background}, no gain showed in ${first.browser}.${untried}`;
}

export function judge(outcome: Outcome): Verdict {
  const { first, second, proof, notes } = outcome;
  if (second.problems.length > 0) {
    const sentence =
      'The second run had a problem that native timers did not, so there is no advice.';
    return { tone: 'bad', sentences: [sentence, ...notes] };
  }

  const trial = proof ?? second;
  const gains = [...describeSavings(outcome), ...describeRescue(outcome, trial)];
  const [before, after] = [requestRate(first), requestRate(trial.run)];
  const isCostly = Object.values(outcome.advice).includes('throttle') && after > before;
  const isShort = isTooShort(first);
  const subject = proof ? 'With this advice' : `Under ${trial.run.settings.background}`;
  const sentences = [
    gains.length > 0 ? `${subject}, ${listWords(gains)}.` : describeNoGain(outcome),
    ...(isCostly ? [`That takes ${after} requests a minute, in place of ${before}.`] : []),
    ...notes,
    `In ${formatSpan(first.shownAt)}, that run had no closed socket, error, dialog, navigation, failed request or late effect of its own.`,
    'The audit cannot see what the page shows, what the server makes of silence, or what comes later.',
    ...(first.browser.startsWith('Firefox')
      ? ['Firefox hides what shared and service workers request.']
      : []),
    ...(isShort
      ? ['This run was too short to tell: audit with the default times before you ship.']
      : []),
  ];
  return {
    tone: (gains.length > 0 || proof) && !isShort ? 'good' : 'neutral',
    sentences,
    hasGain: gains.length > 0,
  };
}
