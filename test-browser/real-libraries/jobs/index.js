/*
 * A job has a `name`, and an `app` in `../apps/` if that is named otherwise. Its `serve(server,
 * browser)` sets up one tab's server, and returns `judge()` and any `config` for the app. A job may
 * also have `playsSound`, or `mustWork` if it is no excuse that native timers fail it. Any
 * `counts` in a verdict take the place of the clock's `ticks` or the poll's `requests`, or are added to them.
 *
 * A job's own `requests` go on our script tag. If `serve` also returns `judgeReturn()`, our tab is
 * shown again at the end.
 */
import { heartbeats } from './heartbeats.js';
import { leases } from './leases.js';
import { namedPolls } from './named-polls.js';
import { notifications } from './notifications.js';
import { polls } from './polls.js';
import { reconnections } from './reconnections.js';
import { requests } from './requests.js';
import { saves } from './saves.js';
import { sound } from './sound.js';
import { waits } from './waits.js';

// Sound comes last, so that it need not share the processor with other tabs' loading.
const JOBS = [
  namedPolls,
  heartbeats,
  reconnections,
  requests,
  polls,
  saves,
  leases,
  notifications,
  waits,
  sound,
].flat();

/** All jobs, or those whose names contain one of the words of `filter`, such as `mqtt,lease`. */
export function selectJobs(filter = '') {
  const words = filter.match(/[^\s,]+/g);
  if (!words) return JOBS;
  const names = JOBS.map(({ name }) => name);
  const unknown = words.find((word) => !names.some((name) => name.includes(word)));
  if (unknown) throw new Error(`No job matches "${unknown}". There are ${names.join(', ')}.`);
  return JOBS.filter(({ name }) => words.some((word) => name.includes(word)));
}
