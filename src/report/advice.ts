/* What to do about a report: the `requests` that are safe to paste, and what its policy held. */
import { compileRequests, findNamed } from '../background/requests.js';
import { nameOfPath, OTHERS } from './paths.js';
import { looksLikeHeartbeat, looksLikeJob } from './request-names.js';
import { nameSource } from './text.js';
import type { Report, ReportPath, ReportSource } from './types.js';

export interface Advice {
  text: string;
  /** What it is about. */
  items: string[];
  /** Ready to paste. */
  code: string[];
}

/** Fewer requests may be the retries of something that ends by itself. */
const REPEATED = 3;
const NOTABLE_HOLD = 1000;
/** A report may have come over the network, and its patterns go into an attribute and a string. */
const QUOTABLE = /^(?!\/\/|.*\/:|.*#$)(https?:\/\/[\w*[]|\/)[\w/*.~%:?=&#@+!$()[\]|^-]*$/;
/** Such as `/api/v1/*`, which names requests that the report has never seen. */
const TOO_BROAD = /^(https?:\/\/[^/]+)?(\/(api|rest|v\d+))*\/\*[/*]*$/;
const AUDIT = 'npx frame-timers audit URL';

const advise = (text: string, items: string[], code: string[] = []): Advice[] =>
  items.length > 0 ? [{ text, items, code }] : [];

/** Why no request of this source should be held. */
function objectionTo({ paths = [], otherWrites }: ReportSource): string | undefined {
  const patterns = paths.map(({ pattern }) => pattern);
  if (otherWrites || paths.some(({ isRead }) => !isRead)) return 'its timer may write';
  if (patterns.some(looksLikeHeartbeat)) return 'its timer may keep a session alive';
  return patterns.some(looksLikeJob) ? 'someone may wait for a job' : undefined;
}

/** Whether `pattern` names a request that is listed as `path`, or may name one that is not listed. */
function covers(pattern: string, path: ReportPath): boolean {
  if (path.pattern === OTHERS) return !path.isRead;
  const [url, operationName] = path.pattern.split('#');
  const request = { channel: 'request', url, body: JSON.stringify({ operationName }) } as const;
  return findNamed(compileRequests({ [pattern]: 'pause' }), request) !== undefined;
}

function objectionToNaming(source: ReportSource, unsafe: ReportPath[]): string | undefined {
  const patterns = source.paths!.map(({ pattern }) => pattern);
  if (patterns.some((pattern) => !QUOTABLE.test(pattern) || TOO_BROAD.test(pattern)))
    return 'no pattern is narrow enough';
  const other = unsafe.find((path) => patterns.some((pattern) => covers(pattern, path)));
  if (other) return `it would also name another timer's ${nameOfPath(other)}`;
  // Its last run may not have come to its request.
  return source.requests < source.runs - 1 ? 'its timer polls only on some runs' : undefined;
}

function adviseRequests({ policy, sources }: Report, polls: ReportSource[]): Advice[] {
  const unsafe = sources.filter(objectionTo).flatMap(({ paths = [] }) => paths);
  const safe: ReportSource[] = [];
  const refusals = polls.flatMap((source) => {
    const objection = objectionTo(source) ?? objectionToNaming(source, unsafe);
    if (objection) return `${source.paths!.map(nameOfPath).join(', ')}: ${objection}`;
    safe.push(source);
    return [];
  });
  const patterns = [...new Set(safe.flatMap(({ paths }) => paths!.map(({ pattern }) => pattern)))];
  const needsAuto = policy !== 'auto' && policy !== 'doze';
  return [
    ...advise('These repeat, and are not advised:', [...new Set(refusals)]),
    ...advise(
      'These timers only read. To let them sleep while the tab is hidden, add their requests to ' +
        `the script tag or to the options${needsAuto ? `, with background auto in place of ${policy}` : ''}. ` +
        `A report cannot see whether someone waits for an answer: ${AUDIT} tries it.`,
      safe.map((source) => nameSource(source)),
      [
        `data-requests="${patterns.map((pattern) => `${pattern} pause`).join(', ')}"`,
        `requests: { ${patterns.map((pattern) => `'${pattern}': 'pause'`).join(', ')} }`,
      ],
    ),
  ];
}

export function adviseOn(report: Report): Advice[] {
  const { policy, sources } = report;
  const names = (some: ReportSource[]): string[] => some.map((source) => nameSource(source));
  const isPageHeld = policy === 'pause' || policy === 'freeze';
  const ofPage = sources.filter((source) => source.policy === policy);
  const polls = ofPage.filter(
    ({ runs, requests, pattern, paths }) =>
      !isPageHeld && Math.min(runs, requests) >= REPEATED && !pattern && paths?.length !== 0,
  );
  return [
    ...advise(
      `Under ${policy}, these were held. To hold only polls, use background auto and name them ` +
        `in requests. To find them, run ${AUDIT}.`,
      names(ofPage.filter(({ heldFor }) => isPageHeld && heldFor > NOTABLE_HOLD)),
    ),
    ...advise(
      'These were cancelled while overdue, and natively would have fired. If one must fire, set ' +
        'it with a policy of its own:',
      names(sources.filter(({ cancelled }) => cancelled > 0)),
      ["FrameTimers.createScope({ background: 'native' }).setTimeout(callback, delay);"],
    ),
    ...(polls.every(({ paths }) => paths)
      ? adviseRequests(report, polls)
      : advise(
          'These keep making requests. To learn which can sleep, give onReport the option ' +
            `{ paths: true }, or run ${AUDIT}.`,
          names(polls),
        )),
  ];
}
