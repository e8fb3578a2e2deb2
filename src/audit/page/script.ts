/* Runs in each document of the audited tab, before the page's own scripts. */
import { observe } from '../../report/observe.js';
import { openReportPort } from '../../report/port.js';
import { watchIncidents } from './incidents.js';
import type { Message, PageConfig } from './protocol.js';
import { startSlices } from './slices.js';
import { takeOver } from './take-over.js';

/** The command declares it around this script. */
declare const AUDIT_CONFIG: PageConfig;

/** Enough for the app's own frame to show below those of zone.js or of a library. */
const STACK_DEPTH = 25;

// A script tag that a team adds would not reach its frames either.
if (window === top) {
  const { debug } = console;
  const { now } = Date;
  const { stringify } = JSON;
  const send = (message: Message): void => debug(AUDIT_CONFIG.mark + stringify(message));

  Object.assign(Error, { stackTraceLimit: STACK_DEPTH });
  const runtime = takeOver(AUDIT_CONFIG, (settings) => send({ type: 'install', settings }));
  observe(openReportPort(runtime), () => startSlices(send, now));
  watchIncidents((type, text) => send({ type, at: now(), text }));
}
