/* Progress goes to standard error: one line that changes on a terminal, and a few lines elsewhere. */
import { setTimeout as sleep } from 'node:timers/promises';
import { formatSpan } from '../report/text.js';

const { stderr } = process;
const CLEAR_LINE = '\r\x1b[K';
const LOG_INTERVAL = 30_000;

export function clearProgress(): void {
  if (stderr.isTTY) stderr.write(CLEAR_LINE);
}

/** For a step that may fail, whose one sentence must then be all that a log holds. */
export function showStep(text: string): void {
  if (stderr.isTTY) stderr.write(CLEAR_LINE + text);
}

export async function waitWithProgress(title: string, until: number): Promise<void> {
  for (let left = until - Date.now(); left > 0; left = until - Date.now()) {
    const text = `${title}: ${formatSpan(Math.ceil(left / 1000) * 1000)} left`;
    stderr.write(stderr.isTTY ? CLEAR_LINE + text : `${text}\n`);
    await sleep(Math.min(left + 1, stderr.isTTY ? 1000 : LOG_INTERVAL));
  }
}
