import { check, DURATION } from '../timers/rules.js';
import type { Runtime } from '../runtime.js';
import { callSource } from './call-source.js';
import { followRequests } from './open-requests.js';
import type { OpenRequests } from './open-requests.js';
import { afterQueuedTasks, watchBodyReads } from './page/body-reads.js';
import type { PageGlobals } from './page/shared.js';
import { NAVIGATED } from './set-visibility.js';
import { checkTarget } from './targets.js';
import type { ClockedPageLike } from './targets.js';
import { KEY_NAME } from '../timers/version.js';

/** Steps, in ms. The longest is for timers that we cannot see: a frame's, or those of a page without us. */
const LONGEST_STEP = 1000;
/** Each step that makes no request lengthens the shortest by this, so that a fast clock takes few. */
const STEP_GROWTH = 10;
const LONGEST_SHORTEST_STEP = 250;

/** Runs in the page. After the tasks that are queued, it gives the ms until the next timer. */
async function readTimeToNext(
  key: string,
  watch: typeof watchBodyReads,
  afterTasks: typeof afterQueuedTasks,
): Promise<number> {
  // Before any timer runs, and again in each new document.
  watch();
  await afterTasks();
  const installation = (globalThis as unknown as PageGlobals)[Symbol.for(key)];
  const timers = (installation as { runtime: Runtime } | undefined)?.runtime.pending();
  if (timers === undefined) return 0;
  const running = timers.filter(({ held }) => !held);
  return running.reduce((least, { timeLeft }) => Math.min(least, timeLeft), Infinity);
}

async function timeToNext(page: ClockedPageLike): Promise<number> {
  try {
    return (await page.evaluate(
      callSource(readTimeToNext, KEY_NAME, watchBodyReads, afterQueuedTasks),
    )) as number;
  } catch (error) {
    if (NAVIGATED.test(String(error))) return 0;
    throw error;
  }
}

/** A response may start another request, or set the next timer. */
async function settle(page: ClockedPageLike, requests: OpenRequests): Promise<[number, boolean]> {
  for (let hadRequests = false; ; hadRequests = true) {
    const wait = await timeToNext(page);
    if (!(await requests.whenEnded())) return [wait, hadRequests];
  }
}

/** Runs `page.clock` for `ms`, and lets the page's requests end before each next timer. */
export async function advanceClock(page: ClockedPageLike, ms: number): Promise<void> {
  checkTarget('page', page, 'page', ['evaluate', 'on', 'frames']);
  check('ms', ms, DURATION);
  const requests = followRequests(page);
  let shortest = 1;
  try {
    for (let left = ms; ;) {
      const [wait, hadRequests] = await settle(page, requests);
      if (left <= 0) return;
      shortest = hadRequests ? 1 : Math.min(shortest + STEP_GROWTH, LONGEST_SHORTEST_STEP);
      const step = Math.min(Math.max(Math.ceil(wait), shortest), LONGEST_STEP, left);
      await page.clock.runFor(step);
      left -= step;
    }
  } finally {
    requests.stop();
  }
}
