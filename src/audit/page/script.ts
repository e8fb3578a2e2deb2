/* Runs in each document of the audited tab, before the page's own scripts. */
import { currentRun } from '../../background/runs.js';
import type { Run, RunRecord } from '../../background/runs.js';
import { observe } from '../../report/observe.js';
import { findWrapperFrames, originOf } from '../../report/origin.js';
import { openReportPort } from '../../report/port.js';
import { hooksOf } from '../../timers/hooks.js';
import { watchEvents } from './events.js';
import type { Cause, Message, PageConfig, PageEvent } from './protocol.js';
import { watchSends } from './sends.js';
import { startSlices } from './slices.js';
import { takeOver } from './take-over.js';

/** The command declares it around this script. */
declare const AUDIT_CONFIG: PageConfig;

/** Enough for the app's own frame to show below those of zone.js or of a library. */
const STACK_DEPTH = 25;

function start(): void {
  const { debug } = console;
  const { now } = Date;
  const { stringify } = JSON;
  const send = (message: Message): void => debug(AUDIT_CONFIG.mark + stringify(message));

  Object.assign(Error, { stackTraceLimit: STACK_DEPTH });
  const runtime = takeOver(AUDIT_CONFIG, (settings) => send({ type: 'install', settings }));
  const port = openReportPort(runtime);
  const ids = new WeakMap<RunRecord, string>();
  let lastId = 0;
  let wrapperFrames: string[] = [];

  function causeOf(run: Run | undefined): Cause | undefined {
    if (!run) return undefined;
    if (!ids.has(run.record)) ids.set(run.record, `${performance.timeOrigin} ${++lastId}`);
    return { id: ids.get(run.record)!, origin: originOf(run.timer.origin ?? '', wrapperFrames) };
  }

  function tell(kind: PageEvent['kind'], text = ''): void {
    send({ type: 'event', at: now(), kind, text, timer: causeOf(currentRun()) });
  }

  observe(port, () => {
    void Promise.resolve().then(() => (wrapperFrames = findWrapperFrames(port)));
    return startSlices(send, now);
  });
  watchEvents(tell);
  new PerformanceObserver((list) => {
    for (const entry of list.getEntries() as PerformanceResourceTiming[]) {
      const isCached = entry.transferSize === 0 && entry.decodedBodySize > 0;
      // Behind a service worker, the sizes do not tell.
      if (isCached && entry.workerStart === 0) send({ type: 'cached', url: entry.name });
    }
  }).observe({ type: 'resource' });
  watchSends((request, run) => send({ type: 'send', at: now(), ...request, timer: causeOf(run) }));
  hooksOf(runtime).core.context.listeners.add((_, __, ___, output) => {
    if (output?.channel === 'socket') tell('ping');
    else if (output?.channel === 'storage') tell('storage');
  });
}

// A script tag that a team adds would not reach its frames either.
if (window === top) start();
