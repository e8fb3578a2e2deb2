/* Makes a report of each stay in the background. It needs no runtime of its own, so the inspector uses it too. */
import { maskSource, maskText } from './mask-source.js';
import { observe } from './observe.js';
import type { Stay } from './observe.js';
import { countOutput } from './paths.js';
import type { ReportPort } from './port.js';
import { onSocketClosed } from './sockets.js';
import { createTimerTally } from './tally.js';
import type { TimerTally } from './tally.js';
import type { Report, ReportSource } from './types.js';

/** Each label of `keepAwake` is a reason, and a page may make ever new ones. */
const MAX_REASONS = 20;

export interface RecordOptions {
  paths?: boolean;
  /** Whether the part of a stay before `freeze` is a report of its own. */
  atFreeze?: boolean;
}

/** What has happened since the page was hidden, or since the last report. */
interface Part {
  readonly tally: TimerTally;
  readonly awake: Set<string>;
  wakeUps: number;
  socketsClosed: number;
}

function startPart(): Part {
  return { tally: createTimerTally(), awake: new Set(), wakeUps: 0, socketsClosed: 0 };
}

export function recordReports(
  port: ReportPort,
  callback: (report: Report) => void,
  { paths, atFreeze }: RecordOptions = {},
): () => void {
  let isStopped = false;
  let part = startPart();

  const finishSource = (source: ReportSource): ReportSource =>
    maskSource(
      paths
        ? { ...source, paths: source.paths ?? [], otherWrites: source.otherWrites ?? 0 }
        : source,
    );

  function takeReport(hiddenFor: number): Report {
    const { tally, awake, wakeUps, socketsClosed } = part;
    part = startPart();
    return {
      hiddenFor: Math.round(hiddenFor),
      policy: port.pagePolicy(),
      wakeUps,
      socketsClosed,
      awake: [...new Set([...awake].map(maskText))],
      sources: tally.list().map(finishSource),
    };
  }

  function startStay(): Stay {
    part = startPart();
    return {
      // A pattern of `requests` is a part of a request's URL too.
      count: (place, counts, past) =>
        part.tally.add(paths ? place : { ...place, pattern: undefined }, counts, past),
      countOutput: paths ? countOutput : undefined,
      noteWakeUp: () => void part.wakeUps++,
      noteAwake(reasons) {
        for (const reason of reasons) if (part.awake.size < MAX_REASONS) part.awake.add(reason);
      },
      freeze: atFreeze ? (hiddenFor) => callback(takeReport(hiddenFor)) : undefined,
      end(hiddenFor, cause) {
        const report = takeReport(hiddenFor);
        // A return is heard inside the loop. After `pagehide` there may be no later.
        if (cause === 'pagehide') callback(report);
        else void Promise.resolve().then(() => isStopped || callback(report));
      },
    };
  }

  const stopObserving = observe(port, startStay);
  const stopSockets = onSocketClosed(() => part.socketsClosed++);
  return () => {
    isStopped = true;
    // Wrappers come off in the reverse of the order in which they went on.
    stopSockets();
    stopObserving();
  };
}
