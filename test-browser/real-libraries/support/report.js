import { faultsOf } from './faults.js';

const verdict = ({ works, detail }) => `${works ? 'works' : 'FAILS'}: ${detail}`;

const counts = (native, ours) =>
  Object.entries(ours.counts ?? {}).map(
    ([name, count]) => `${native.counts?.[name] ?? '-'} / ${count} ${name}`,
  );

const delays = (native, ours) =>
  Object.entries(ours.delays ?? {}).map(
    ([name, delay]) => `${native.delays?.[name].toFixed(1) ?? '-'} / ${delay.toFixed(1)} s ${name}`,
  );

function printTable(rows, label) {
  const lines = [
    ['job', 'native', label, `native / ${label}`],
    ...rows.map(({ job, native, ours }) => [
      job.name,
      verdict(native),
      verdict(ours),
      [...counts(native, ours), ...delays(native, ours)].join(', '),
    ]),
  ];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  for (const line of lines) {
    const cells = line.map((cell, column) => cell.padEnd(widths[column]));
    console.log(cells.join('  ').trimEnd());
  }
}

function printTotals(engine, rows, label) {
  const working = (side) => rows.filter((row) => row[side].works).length;
  console.log(
    `${engine}: of ${rows.length} jobs, ${working('native')} work on native timers ` +
      `and ${working('ours')} with ${label}`,
  );
}

/** Returns whether the suite has passed. `label` names our side. */
export function printReport(results, label) {
  const failures = [];
  for (const { engine, rows } of results.filter(({ rows }) => rows.length > 0)) {
    const ourLabel = rows[0].job.requests ? 'named requests' : label;
    console.log(`\n${engine}\n`);
    printTable(rows, ourLabel);
    printTotals(engine, rows, ourLabel);
    for (const row of rows) {
      const faults = faultsOf(row, rows);
      if (faults.length > 0) failures.push(`${row.job.name} in ${engine}: ${faults.join('; ')}`);
    }
  }
  const total = results.flatMap(({ rows }) => rows).length;
  if (failures.length > 0) console.log(`\n${failures.join('\n')}`);
  console.log(`\n${total - failures.length} passed, ${failures.length} failed`);
  return total > 0 && failures.length === 0;
}
