/* Turns a tab's log into a run: joined, masked, placed in the source, and timed from the hiding. */
import { maskSource } from '../report/mask-source.js';
import { mask } from '../report/mask.js';
import { nameRequest } from '../report/request-names.js';
import { createTally } from '../report/tally.js';
import { nameSource, printable } from '../report/text.js';
import type { ReportSource } from '../report/types.js';
import { groupBy } from './group-by.js';
import type { Log, LoggedRequest } from './log.js';
import type { Cause, Send, Slice } from './page/protocol.js';
import type { Call, NamedSource, Run, Timer, Times } from './run.js';
import type { Locate } from './source-maps.js';

/** The page's word of a request and the browser's are no more ms apart than this. */
const JOIN_LIMIT = 2000;
/** Query parameters that say which job is meant, and not how far a feed has been read. */
const SUBJECT_NAME = /^(?!last|since|after|min|max)(\w*(id|job|task)|key|name)$/i;

function subjectOf({ pathname, searchParams }: URL): string {
  return [pathname, ...[...searchParams].filter(([name]) => SUBJECT_NAME.test(name))].join();
}

/** Returns a function that finds the page's word of each request, if they are given in order. */
function createJoin(sends: Send[]): (request: LoggedRequest) => Send | undefined {
  const keyOf = ({ method, url }: Send | LoggedRequest): string => `${method} ${url.split('#')[0]}`;
  const waiting = groupBy(sends, keyOf);
  return (request) => {
    const queue = (request.from !== 'frame' && waiting.get(keyOf(request))) || [];
    while (queue[0] && queue[0].at < request.at - JOIN_LIMIT) queue.shift();
    return queue[0] && queue[0].at < request.at + JOIN_LIMIT ? queue.shift() : undefined;
  };
}

function addUp(slices: Slice[]): ReportSource[] {
  const tally = createTally();
  for (const { sources } of slices) for (const source of sources) tally.add(source, source);
  return tally.list();
}

interface Stay extends Times, Pick<Run, 'settings'> {
  /** On the wall clock. */
  hiddenAt: number;
  page: URL;
}

type Readings = Pick<
  Run,
  'calls' | 'events' | 'wakeUps' | 'report' | 'steadySources' | 'cancelledSources'
>;

export async function readLog(log: Log, stay: Stay, locate: Locate): Promise<Readings> {
  const { hiddenAt, steadyAt, shownAt, page } = stay;
  const timerOf = async (cause: Cause | undefined): Promise<Timer | undefined> =>
    cause && { id: cause.id, where: await locate(cause.origin) };
  const name = async (source: ReportSource): Promise<NamedSource> => {
    const masked = maskSource(source);
    return { ...masked, title: nameSource(masked, await locate(source.origin)) };
  };

  const findSend = createJoin(log.sends);
  const requests = [...log.requests].filter(({ url }) => /^http(?!.*\/favicon\.ico$)/.test(url));
  const calls = requests.map(async (logged, request): Promise<Call[]> => {
    const { at, method, body, status, from } = logged;
    const [url, send] = [new URL(logged.url), findSend(logged)];
    const timer = await timerOf(send?.timer);
    const facts = { at: at - hiddenAt, request, subject: subjectOf(url), status, timer };
    const names = send?.names ?? nameRequest(method, url, body, page);
    return names.map((one) => ({ ...one, ...facts, from: send ? 'page' : from }));
  });
  const events = log.events.map(async ({ at, kind, text, timer }) => ({
    at: at - hiddenAt,
    kind,
    text: printable(mask(text.slice(0, 2000)), 120),
    timer: await timerOf(timer),
  }));

  const slices = log.slices.map((slice) => ({ ...slice, at: slice.at - hiddenAt }));
  const sources = addUp(slices);
  const steadySources = addUp(slices.filter(({ at }) => at >= steadyAt && at < shownAt));
  return {
    calls: (await Promise.all(calls)).flat(),
    events: await Promise.all(events),
    wakeUps: slices.map(({ at, wakeUps }) => ({ at, count: wakeUps })).filter(({ count }) => count),
    report: {
      hiddenFor: shownAt,
      policy: stay.settings.background,
      wakeUps: slices.reduce((sum, { wakeUps }) => sum + wakeUps, 0),
      socketsClosed: log.events.filter(
        ({ kind, at }) => kind === 'close' && at >= hiddenAt && at < hiddenAt + shownAt,
      ).length,
      awake: [...new Set(slices.flatMap(({ awake }) => awake))].map(mask),
      sources: sources.map(maskSource),
    },
    steadySources: await Promise.all(steadySources.filter(({ runs }) => runs > 0).map(name)),
    cancelledSources: await Promise.all(sources.filter(({ cancelled }) => cancelled > 0).map(name)),
  };
}
