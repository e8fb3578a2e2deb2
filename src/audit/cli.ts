/* The command `frame-timers`. Browsers and their profiles go as the process exits, however it ends. */
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { printable } from '../report/text.js';
import { audit } from './audit.js';
import { AuditFailure, causeOf } from './failure.js';
import type { Findings } from './findings.js';
import { readFlags } from './flags.js';
import type { Flags } from './flags.js';
import { HELP } from './help.js';
import { perMinute } from './measure.js';
import { formatFindings, formatJson } from './print.js';
import { clearProgress } from './progress.js';

const EXIT = { done: 0, pastBudget: 1, failed: 2 };

const { stdout, stderr } = process;
const writeOutput = stdout.write.bind(stdout);

function findOverruns({ runs, times, isInstalled }: Findings, flags: Flags): string[] {
  const shipped = runs[isInstalled ? 1 : 0];
  const budgets = [
    ['wake-ups', shipped.wakeUps, flags.maxWakeUps],
    ['requests', shipped.requests, flags.maxRequests],
  ] as const;
  return budgets.flatMap(([noun, count, budget = Infinity]) => {
    const rate = perMinute(count, times);
    if (rate <= budget) return [];
    return `Past the budget: as it ships, the page has ${rate} ${noun} a minute, and --max-${noun} is ${budget}.`;
  });
}

async function main(): Promise<{ output: string; complaints?: string[] }> {
  const flags = readFlags(process.argv.slice(2));
  if (flags === 'help') return { output: HELP.trimEnd() };
  if (flags === 'version')
    return { output: createRequire(import.meta.url)('../../package.json').version };
  // What the steps log must not get into the JSON.
  if (flags.json) stdout.write = stderr.write.bind(stderr);
  const { findings, ...setting } = await audit(flags);
  const hasColour = stdout.isTTY === true && stdout.hasColors();
  const output = flags.json
    ? formatJson(findings)
    : formatFindings(findings, { ...setting, hasColour });
  return { output, complaints: findOverruns(findings, flags) };
}

/** A pipe takes its text some time after the call, so the exit waits for that. */
function exit(code: number, output: string, complaints: string[]): void {
  clearProgress();
  const errors = complaints.map((complaint) => `${printable(complaint, 400)}\n`).join('');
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
  exit(complaints.length > 0 ? EXIT.pastBudget : EXIT.done, `${output}\n`, complaints);
}, fail);
