import * as Sentry from '@sentry/browser';
import { onEachCue, tell } from '../page/server.js';

function log(number) {
  Sentry.logger.info(`entry-${number}`);
  return tell('logged', number);
}

/** Logs leave in a batch, five seconds after the first. */
export default function ({ logEvery }) {
  Sentry.init({ dsn: `http://key@${location.host}/1`, enableLogs: true });
  return () => (logEvery ? onEachCue(logEvery, log) : log(0));
}
