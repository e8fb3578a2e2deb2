import continuations, { acrossForeignAwait, inIdleCallback } from './continuations.js';
import signals from './signals.js';
import tasks from './tasks.js';

export const WORKER_CASES = [...tasks, ...signals, ...continuations, acrossForeignAwait];
export const PAGE_CASES = [...WORKER_CASES, inIdleCallback];

/** Resolves to each case's result, by its title. */
export async function runCases() {
  const results = {};
  for (const [title, , run] of self.document ? PAGE_CASES : WORKER_CASES) {
    // Each starts in a task of its own, with nothing to inherit.
    results[title] = await new Promise((resolve) => setTimeout(() => resolve(run()))).catch(String);
  }
  return results;
}
