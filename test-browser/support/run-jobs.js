import { setTimeout as sleep } from 'node:timers/promises';
import { startJobServers } from './job-servers.js';
import { serveSilentStream } from './silence.js';
import { waitUntil } from './wait.js';

const JOBS_MS = 40_000;

/** Runs in the page. Each frame has its own timers, and defines `part`, the jobs. */
async function prepareJobs(runs, config) {
  self.done = [];
  self.starts = [];
  for (const [index, { url, jobs }] of runs.entries()) {
    const frame = Object.assign(document.createElement('iframe'), { src: url });
    await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
    self.done.push([]);
    for (const job of jobs) {
      const start = await frame.contentWindow.part[job]({ ...config, id: index + 1 });
      self.starts.push(() => start().then(() => self.done[index].push(job)));
    }
  }
}

/**
 * Each run is `{ url, jobs, expected }`, and all share one hidden spell. Resolves to the sorted jobs
 * that each has done, a moment after the last that is expected. `hostUrl` is any page of their origin.
 */
export async function runJobsHidden(browser, runs, hostUrl) {
  const servers = await startJobServers();
  try {
    if (hostUrl !== undefined) await browser.open(hostUrl);
    await browser.evaluate(() => void (document.body.innerHTML = '<button>Allow sound</button>'));
    await browser.click('button');
    const config = {
      ...servers.addresses,
      stream: browser.origin + serveSilentStream(browser, 120),
    };
    await browser.evaluate(prepareJobs, runs, config);
    await browser.hide();
    await browser.evaluate(() => self.starts.forEach((start) => start()));
    await servers.restart();
    const read = () => browser.evaluate(() => self.done.map((jobs) => jobs.sort()));
    const hasAll = (done) =>
      runs.every(({ expected }, index) => expected.every((job) => done[index].includes(job)));
    // The caller's assertion says more than the wait's error would.
    await waitUntil(async () => hasAll(await read()), 'the jobs', JOBS_MS).catch(() => {});
    await sleep(1500);
    return await read();
  } finally {
    await browser.reset();
    await servers.close();
  }
}
