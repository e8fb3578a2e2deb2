/* Whether the page would gain, and the configuration to use. */
import { adviseDoze, adviseFixes, adviseQuieting, mayDozeByName } from '../report/advice.js';
import type { Advice } from '../report/advice.js';
import type { Findings, Row } from './findings.js';
import { perMinute } from './measure.js';

/** A gain is at least this share, this many a minute, and more than one count, which a window's edge can give. */
const LEAST_SHARE = 0.25;
const LEAST_RATE = 3;

export interface Verdict {
  tone: 'good' | 'neutral' | 'bad';
  text: string;
  advice: Advice[];
}

const listWords = (words: string[]): string => new Intl.ListFormat('en').format(words);

export function judge(findings: Findings): Verdict {
  const { runs, times, wakeEvery, settings, isInstalled } = findings;
  const [native, second] = runs;
  const { background: policy = 'doze', ...timing } = settings;

  function isGain([before, after]: Row['counts']): boolean {
    const saved = before - after;
    return saved > 1 && saved >= LEAST_SHARE * before && perMinute(saved, times) >= LEAST_RATE;
  }
  function describeGain(noun: string, counts: Row['counts']): string[] {
    const [before, after] = counts.map((count) => perMinute(count, times));
    return isGain(counts) ? [`cuts ${noun} from ${before} to ${after} a minute`] : [];
  }

  const gains = [
    ...describeGain('wake-ups', [native.wakeUps, second.wakeUps]),
    ...describeGain('requests', [native.requests, second.requests]),
    ...(native.problems.length > 0 ? ['avoids what went wrong on native timers'] : []),
  ];
  const periods = (times.endAt - times.steadyAt) / wakeEvery;
  const byName = adviseQuieting(
    findings.sources
      .filter(({ source, counts }) => mayDozeByName(source) && isGain([counts[1], periods]))
      .map(({ source }) => source),
  );
  const needsScript = !isInstalled && policy === 'doze';
  const script = needsScript
    ? [adviseDoze("Add this before the page's other scripts:", timing)]
    : [];
  const subject = isInstalled ? `As it is configured, ${policy}` : policy;

  if (second.problems.length > 0) {
    const fixes = adviseFixes(findings.cancelled);
    const instead = adviseDoze('To hold only clocks and polls, and let the rest run:');
    const holdsAll = policy === 'pause' || policy === 'freeze';
    const isInBoth = native.problems.length > 0;
    return {
      tone: 'bad',
      text: isInBoth
        ? 'Something went wrong in each run. Fix it, and audit again.'
        : `Something went wrong only under ${policy}. Fix it, and audit again before you ship.`,
      advice: holdsAll ? [instead] : fixes.length > 0 ? [...script, ...fixes] : [],
    };
  }
  if (gains.length > 0) {
    const text = `${subject} ${listWords(gains)}. Nothing broke.`;
    return { tone: 'good', text, advice: [...script, ...byName] };
  }
  if (byName.length > 0) {
    const text = `${subject} saves little by itself. It would save more on a timer that is given doze by name.`;
    return { tone: 'neutral', text, advice: [...script, ...byName] };
  }
  return { tone: 'neutral', text: 'You would gain nothing here, in this browser.', advice: [] };
}
