/* Makes a report of each stay in the background. It needs no part of the core, so the inspector uses it too. */
import type { ReportPort } from './port.js';
import { observe } from './observe.js';
import type { Stay } from './observe.js';
import { createTally } from './tally.js';
import type { Report } from './types.js';

/** Each label of `keepAwake` is a reason, and a page may make ever new ones. */
const MAX_REASONS = 20;

export function recordReports(port: ReportPort, callback: (report: Report) => void): () => void {
  let isStopped = false;

  function startStay(): Stay {
    const tally = createTally();
    const awake = new Set<string>();
    let wakeUps = 0;
    return {
      count: tally.add,
      noteWakeUp: () => void wakeUps++,
      noteAwake(reasons) {
        for (const reason of reasons) if (awake.size < MAX_REASONS) awake.add(reason);
      },
      end(hiddenFor, cause) {
        const report: Report = {
          hiddenFor: Math.round(hiddenFor),
          policy: port.pagePolicy(),
          wakeUps,
          awake: [...awake],
          sources: tally.list(),
        };
        // A return is heard inside the loop. After `pagehide` there may be no later.
        if (cause === 'pagehide') callback(report);
        else void Promise.resolve().then(() => isStopped || callback(report));
      },
    };
  }

  const stop = observe(port, startStay);
  return () => {
    isStopped = true;
    stop();
  };
}
