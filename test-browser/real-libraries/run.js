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
const { selectedEngines } = await import('../../scripts/lib/find-browsers.js');
const { selectJobs } = await import('./jobs/index.js');
const { runInEngine } = await import('./support/run-in-engine.js');
const { printReport } = await import('./support/report.js');

const engines = selectedEngines();
if (engines.includes('webkit')) throw new Error('A new tab hides no other in WebKitGTK.');
const { POLICY } = process.env;
const options = POLICY ? { background: POLICY } : {};
const jobs = selectJobs(process.env.JOBS);
const plain = jobs.filter((job) => !job.requests);
const named = jobs.filter((job) => job.requests);
const run = async (engine, some) => ({ engine, rows: await runInEngine(engine, some, options) });

const results = plain.length > 0 ? await Promise.all(engines.map((name) => run(name, plain))) : [];
// Chromium gives a hidden tab's timers 1% of the time, and counts a wait for the processor against
// that. These apps render at each poll, and beside other tabs or another browser would use it up.
for (const engine of named.length > 0 ? engines : []) results.push(await run(engine, named));
process.exitCode = printReport(results, POLICY || 'no option') ? 0 : 1;
