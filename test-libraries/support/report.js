import { ASLEEP, END, isOnceAMinute } from './timeline.js';

/** Why the row fails the suite, if it does. */
function faultOf({ job, native, ours }) {
  if (native.isBroken || ours.isBroken) return 'could not be measured';
  if (native.works && !ours.works) return 'works only on native timers';
  if (job.mustWork && !ours.works) return 'must work, whatever native timers do';
  // Sound is a background mode, under which nothing is routine.
  if (job.playsSound || [ours.ticks, ours.requests].every(isOnceAMinute)) return undefined;
  return 'its clock and its poll did not run about once a minute';
}

function printTable(rows, policy) {
  const verdict = ({ works, detail }) => `${works ? 'works' : 'FAILS'}: ${detail}`;
  const lines = [
    ['job', 'native', policy, 'ticks', 'requests'],
    ...rows.map(({ job, native, ours }) => [
      job.name,
      verdict(native),
      verdict(ours),
      ...['ticks', 'requests'].map((count) => `${native[count] ?? '-'} / ${ours[count] ?? '-'}`),
    ]),
  ];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  for (const line of lines) {
    const cells = line.map((cell, column) => cell.padEnd(widths[column]));
    console.log(cells.join('  ').trimEnd());
  }
}

function printTotals(engine, rows, policy) {
  const working = (side) => rows.filter((row) => row[side].works).length;
  console.log(
    `${engine}: of ${rows.length} jobs, ${working('native')} work on native timers ` +
      `and ${working('ours')} under ${policy}`,
  );
}

/** Returns whether the suite has passed. */
export function printReport(results, policy) {
  const faults = [];
  for (const { engine, rows } of results) {
    console.log(`\n${engine}; counts are native / ${policy}, of the last ${END - ASLEEP} s\n`);
    printTable(rows, policy);
    printTotals(engine, rows, policy);
    for (const row of rows) {
      const fault = faultOf(row);
      if (fault) faults.push(`${row.job.name} in ${engine}: ${fault}`);
    }
  }
  const total = results.flatMap(({ rows }) => rows).length;
  if (faults.length > 0) console.log(`\n${faults.join('\n')}`);
  console.log(`\n${total - faults.length} passed, ${faults.length} failed`);
  return total > 0 && faults.length === 0;
}
