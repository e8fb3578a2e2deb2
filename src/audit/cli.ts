/* The command `frame-timers`. Browsers and their profiles go as the process exits, however it ends. */
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { mask } from '../report/mask.js';
import { countOf, printable } from '../report/text.js';
import { audit } from './audit.js';
import { AuditFailure, causeOf } from './failure.js';
import { readFlags } from './flags.js';
import type { Flags } from './flags.js';
import { HELP } from './help.js';
import { formatHtml } from './html.js';
import { requestRate, wakeUpRate } from './measure.js';
import { formatJson, formatText } from './print.js';
import { clearProgress } from './progress.js';
import { summarize } from './summary.js';
import type { Outcome } from './trials.js';

const EXIT = { done: 0, hasComplaints: 1, failed: 2 };

const { stdout, stderr } = process;
const writeOutput = stdout.write.bind(stdout);

function findComplaints({ first, second }: Outcome, flags: Flags): string[] {
  const shipped = first.ownSettings ? second.run : first;
  const budgets = [
    ['wake-ups', wakeUpRate(shipped), flags.maxWakeUps],
    ['requests', requestRate(shipped), flags.maxRequests],
  ] as const;
  const overruns = budgets
    .filter(([, rate, budget = Infinity]) => rate > budget)
    .map(
      ([noun, rate, budget]) =>
        `Past the budget: as it ships, the page has ${rate} ${noun} a minute, and --max-${noun} is ${budget}.`,
    );
  const { length } = second.problems;
  return length > 0 ? [...overruns, `The second run had ${countOf(length, 'problem')}.`] : overruns;
}

async function main(): Promise<{ output: string; complaints?: string[] }> {
  const flags = readFlags(process.argv.slice(2));
  if (flags === 'help') return { output: HELP.trimEnd() };
  if (flags === 'version')
    return { output: createRequire(import.meta.url)('../../package.json').version };
  // What the steps log must not get into the JSON.
  if (flags.json) stdout.write = stderr.write.bind(stderr);
  const outcome = await audit(flags);
  const summary = summarize(outcome);
  if (flags.html !== undefined) await writeFile(flags.html, formatHtml(outcome, summary));
  const hasColour = stdout.isTTY === true && stdout.hasColors();
  const output = flags.json ? formatJson(outcome, summary) : formatText(summary, hasColour);
  return { output, complaints: findComplaints(outcome, flags) };
}

/** A pipe takes its text some time after the call, so the exit waits for that. */
function exit(code: number, output: string, complaints: string[]): void {
  clearProgress();
  const errors = complaints.map((complaint) => `${printable(mask(complaint), 500)}\n`).join('');
  writeOutput(output, () => stderr.write(errors, () => process.exit(code)));
}

function fail(error: unknown): void {
  const isForeseen = error instanceof AuditFailure;
  exit(EXIT.failed, '', [isForeseen ? error.message : `The audit failed: ${causeOf(error)}.`]);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => exit(128 + constants.signals[signal], '', []));
}
process.on('uncaughtException', fail);

main().then(({ output, complaints = [] }) => {
  exit(complaints.length > 0 ? EXIT.hasComplaints : EXIT.done, `${output}\n`, complaints);
}, fail);
