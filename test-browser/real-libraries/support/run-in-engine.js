import { launch } from '../../support/launch.js';
import { openApp } from './open-app.js';
import { END } from './timeline.js';

const ARGS = {
  chromium: [
    // A tab that is hidden as soon as it has loaded may otherwise get five minutes.
    '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/60',
    '--autoplay-policy=no-user-gesture-required',
  ],
};

/** Resolves to `{ job, native, ours }` for each job that the engine can do. */
export async function runInEngine(engine, allJobs, options) {
  // Only Chromium plays sound with no sound card.
  const jobs = allJobs.filter((job) => !job.playsSound || engine === 'chromium');
  const browser = await launch(engine, { args: ARGS[engine] });
  const pairs = [];
  try {
    for (const job of jobs) {
      const native = await openApp(browser, job);
      const { requests } = job;
      const ours = await openApp(browser, job, { ...options, ...(requests && { requests }) });
      pairs.push({ job, native, ours });
    }
    await browser.show();
    console.log(`${engine}: ${2 * jobs.length} tabs are hidden, the last for ${END} s from now`);
    const rows = [];
    for (const { job, native, ours } of pairs) {
      rows.push({ job, native: await native.outcome, ours: await ours.outcomeWithReturn() });
    }
    return rows;
  } finally {
    await browser.close();
    await Promise.all(pairs.flatMap(({ native, ours }) => [native.close(), ours.close()]));
  }
}
