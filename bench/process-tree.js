/* The processor time of a whole browser. Its main thread alone hides most of a frame's cost. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 250;
/** What this process starts besides a browser. The kernel cuts names to 15 characters. */
const HELPERS = ['Xvfb', 'openbox', 'WebKitWebDriver', 'esbuild'];

export const canReadProcessorTime = () => existsSync('/proc/self/schedstat');

/** A process or a thread may end between being listed and being read. */
function unlessEnded(read) {
  try {
    return read();
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return [];
    throw error;
  }
}

function describeProcess(id) {
  const stat = readFileSync(`/proc/${id}/stat`, 'utf8');
  const [, name, parent, session] = /\((.*)\) \S (\d+) \d+ (\d+)/s.exec(stat);
  return { id, name, parent, session };
}

/**
 * A process runs one browser at a time, so that is whatever descends from this process. It leads a session of
 * its own, by which we also find a process whose parent has ended.
 */
function findBrowserProcesses() {
  const all = readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .flatMap((id) => unlessEnded(() => describeProcess(id)));
  const family = new Set(all.filter(({ parent }) => parent === String(process.pid)));
  // A set's iterator also visits what is added meanwhile.
  for (const { id } of family) {
    for (const other of all) if (other.parent === id || other.session === id) family.add(other);
  }
  return [...family].filter(({ name }) => !HELPERS.includes(name)).map(({ id }) => id);
}

/** Pairs of a thread's id and the ms that it has ever run. */
function readThreads() {
  const read = (id, thread) => {
    const nanoseconds = parseInt(readFileSync(`/proc/${id}/task/${thread}/schedstat`, 'utf8'));
    return [[thread, nanoseconds / 1e6]];
  };
  return findBrowserProcesses().flatMap((id) =>
    unlessEnded(() => readdirSync(`/proc/${id}/task`)).flatMap((thread) =>
      unlessEnded(() => read(id, thread)),
    ),
  );
}

/**
 * The browser's processor time over the next `ms`, in ms a second. A thread takes its counter along
 * when it ends, so we read all of them several times and keep the last figure of each.
 */
export async function measureLoad(ms, pollMs = POLL_MS) {
  const first = new Map(readThreads());
  const start = performance.now();
  if (!first.size) throw new Error('No process of the browser was found in /proc.');
  const last = new Map();
  const polls = Math.ceil(ms / pollMs);
  for (let poll = 1; poll <= polls; poll++) {
    await sleep(Math.max(start + (ms * poll) / polls - performance.now(), 0));
    for (const [thread, time] of readThreads()) last.set(thread, time);
  }
  let used = 0;
  for (const [thread, time] of last) used += time - (first.get(thread) ?? 0);
  return (1000 * used) / (performance.now() - start);
}
