const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

export function formatCount(count: number): string {
  return count.toLocaleString('en', { maximumFractionDigits: 1 });
}

export function formatDuration(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= size) ?? ['ms', 1];
  const amount = ms / size;
  return `${amount.toFixed(amount < 10 && ms ? 1 : 0)} ${unit}`;
}

export function describeTrip(awakeFor: ReadonlyMap<string, number> | undefined): string {
  if (awakeFor === undefined) return '';
  const reasons = Array.from(awakeFor, ([reason, ms]) => `${reason} (${formatDuration(ms)})`);
  return `When last hidden, the page was kept awake by ${reasons.join(', ') || 'nothing'}.`;
}
