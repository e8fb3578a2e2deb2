/* Puts the two runs side by side. */
import type { NamedSource } from '../report/advice.js';
import { keyOf } from '../report/tally.js';
import { countOf, nameSource, printable } from '../report/text.js';
import type { Report, ReportSource } from '../report/types.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Log } from './log.js';
import { groupBy, measure, nameRequest } from './measure.js';
import type { Settings } from './page/protocol.js';
import { findProblems } from './problems.js';
import type { Comparison } from './problems.js';
import type { OriginalPlace } from './source-maps.js';

/** Counts are of the steady state. */
export interface RunFindings {
  policy: BackgroundPolicy;
  wakeUps: number;
  requests: number;
  problems: string[];
  report: Report;
}

/** Something that both runs did, with a count for each. */
export interface Row {
  title: string;
  counts: [native: number, second: number];
}

export interface SourceRow extends Row {
  /** As the second run had it, if it did. */
  source: NamedSource;
}

export interface Findings extends Comparison {
  runs: [native: RunFindings, second: RunFindings];
  sources: SourceRow[];
  requests: Row[];
  /** The second run's, and whether they are the page's own. */
  settings: Settings;
  isInstalled: boolean;
  /** The second run's sources that were cancelled while overdue. */
  cancelled: NamedSource[];
}

export interface Evidence {
  log: Pick<Log, 'slices' | 'incidents' | 'requests'>;
  stepProblems: string[];
}

type Locate = (origin: string | undefined) => Promise<OriginalPlace | undefined>;

async function name(source: ReportSource, locate: Locate): Promise<NamedSource> {
  const place = await locate(source.origin);
  return { ...source, title: nameSource(source, place?.where), package: place?.package };
}

export async function compareRuns(
  evidence: [native: Evidence, second: Evidence],
  context: Comparison & Pick<Findings, 'settings' | 'isInstalled'>,
  locate: Locate,
): Promise<Findings> {
  const policies: BackgroundPolicy[] = ['native', context.settings.background ?? 'doze'];
  const measures = evidence.map(({ log }, run) => measure(log, policies[run]!, context.times));
  const [native, second] = [measures[0]!, measures[1]!];
  const lost = second.report.sources.filter((source) => source.cancelled > 0);
  const cancelled = await Promise.all(lost.map((source) => name(source, locate)));

  const runs = measures.map(({ wakeUps, requests, report }, run): RunFindings => {
    const problems = [
      ...evidence[run]!.stepProblems,
      ...findProblems(evidence[run]!.log, evidence[1 - run]!.log, context),
      ...(run === 0 ? [] : cancelled).map(
        (source) =>
          `The timer of ${source.title} was cancelled while overdue, ${countOf(source.cancelled, 'time')}.`,
      ),
    ];
    const policy = policies[run]!;
    return {
      policy,
      wakeUps,
      requests: requests.length,
      problems: problems.map((one) => printable(one)),
      report,
    };
  });

  const byPlace = [native, second, second.report].map(({ sources }) => groupBy(sources, keyOf));
  const sources = [...groupBy([...native.sources, ...second.sources], keyOf)].map(
    async ([key, [first]]): Promise<SourceRow> => {
      const [inNative, inSecond, inWhole] = byPlace.map((places) => places.get(key)?.[0]);
      const source = await name(inSecond ?? inWhole ?? first!, locate);
      return { title: source.title, source, counts: [inNative?.runs ?? 0, inSecond?.runs ?? 0] };
    },
  );

  const byName = [native, second].map(({ requests }) =>
    groupBy(requests, (request) => printable(nameRequest(request, context.pageUrl), 70)),
  );
  const requests = [...new Set(byName.flatMap((groups) => [...groups.keys()]))].map((title) => ({
    title,
    counts: byName.map((groups) => groups.get(title)?.length ?? 0) as Row['counts'],
  }));

  return {
    ...context,
    runs: runs as Findings['runs'],
    sources: (await Promise.all(sources)).filter(({ counts }) => counts[0] + counts[1] > 0),
    requests: requests.sort((a, b) => Math.max(...b.counts) - Math.max(...a.counts)),
    cancelled,
  };
}
