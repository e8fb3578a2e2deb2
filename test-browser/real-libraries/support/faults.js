import { IS_SHORTENED } from './timeline.js';

/** Two tabs are hidden a moment apart, so one more run may fall inside the window of either. */
const EDGE = 1;

/** A busy machine costs a tab some runs, on any timers. A timer that is held loses far more. */
const LEAST_SHARE = 0.8;

/** In seconds. A browser aligns hidden timers to whole seconds, and the machine may be busy. */
const SLACK = 3;

const IN_EVERY_TAB = ['ticks', 'requests'];

/**
 * Every tab has the same clock and poll, and a busy machine only takes runs away, so the browser's
 * pace is the highest count on native timers. Sound lifts throttling, and has a pace of its own.
 */
function nativePace(name, job, rows) {
  const alike = rows.filter((row) => row.job.playsSound === job.playsSound);
  return Math.max(...alike.map(({ native }) => native.counts?.[name] ?? 0));
}

/** Why one of an engine's `rows` fails the suite. The list is empty if it passes. */
export function faultsOf({ job, native, ours }, rows) {
  if (native.isBroken || ours.isBroken) return ['could not be measured'];
  const faults = [];
  if (!ours.works && native.works) faults.push('works only on native timers');
  else if (!ours.works && job.mustWork) faults.push('must work, whatever native timers do');
  for (const [name, count] of Object.entries(IS_SHORTENED ? {} : ours.counts)) {
    // A heartbeat may wake a page that native timers leave asleep.
    const hasCeiling = IN_EVERY_TAB.includes(name) && !ours.hasHeartbeat;
    if (hasCeiling && count > nativePace(name, job, rows) + EDGE) {
      faults.push(`more ${name} than natively`);
    }
    if (count < native.counts[name] * LEAST_SHARE - EDGE)
      faults.push(`fewer ${name} than natively`);
  }
  for (const [name, delay] of Object.entries(ours.delays ?? {})) {
    if (delay > native.delays[name] + SLACK) faults.push(`a later ${name} than natively`);
  }
  return faults;
}
