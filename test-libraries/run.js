/*
 * Runs small apps as hidden tabs, once on native timers and once with no option, and compares them.
 * `ENGINES` and `JOBS` narrow it, and `POLICY` tries another policy. `HIDDEN_SECONDS` shortens the
 * wait, to see that a new job starts: its verdicts mean nothing then.
 *
 * `JOBS=named` selects the jobs that name their requests. Their verdicts on `pause` and on the return
 * need no throttling, and hold with `HIDDEN_SECONDS=30`.
 */
import { setUp } from './support/set-up.js';

process.env.ENGINES ||= 'chromium,firefox';
await setUp();

// These need the packages that have just been installed.
const { selectedEngines } = await import('../scripts/lib/find-browsers.js');
const { selectJobs } = await import('./jobs/index.js');
const { runInEngine } = await import('./support/run-in-engine.js');
const { printReport } = await import('./support/report.js');

const engines = selectedEngines();
if (engines.includes('webkit')) throw new Error('A new tab hides no other in WebKitGTK.');
const { POLICY } = process.env;
const options = POLICY ? { background: POLICY } : {};
const jobs = selectJobs(process.env.JOBS);
// All at once, they are more tabs than two cores can keep on time.
const rounds = [jobs.filter((job) => !job.requests), jobs.filter((job) => job.requests)];
const results = [];
for (const round of rounds.filter(({ length }) => length > 0)) {
  const run = async (engine) => ({ engine, rows: await runInEngine(engine, round, options) });
  results.push(...(await Promise.all(engines.map(run))));
}
process.exitCode = printReport(results, POLICY || 'no option') ? 0 : 1;
