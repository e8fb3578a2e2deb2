/* global before, it */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { findBrowser, selectedEngines } from '../../scripts/lib/find-browsers.js';
import { ROOT } from '../../scripts/lib/root.js';
import { startSite } from './site.js';

export const ENGINES = selectedEngines().filter((name) => name !== 'webkit');

/** Each run is then hidden for 20 s, and rates are from the last eight. */
export const QUICK = ['--grace', '2s', '--wake-every', '8s', '--hidden', '12s'];

/** Starts the built command, in a folder that has `files`. `result` also has the temporary files that it left. */
export function startAudit(url, { engine = 'chromium', flags = [], files = {} } = {}) {
  const cwd = mkdtempSync(path.join(tmpdir(), 'audit-'));
  const directory = path.join(cwd, 'tmp');
  mkdirSync(directory);
  for (const [name, content] of Object.entries(files))
    writeFileSync(path.join(cwd, name), content, { mode: 0o755 });
  const browser = ['--browser', findBrowser(engine).executablePath];
  const args = [path.join(ROOT, 'dist/audit/cli.js'), 'audit', url, ...browser, ...QUICK, ...flags];
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, TMPDIR: directory } });

  async function collect() {
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
    const leftovers = readdirSync(directory);
    rmSync(cwd, { recursive: true, force: true });
    const complaint = stderr.replace(/^Run \d.* left\n/gm, '');
    const json = flags.includes('--json') && stdout ? JSON.parse(stdout) : undefined;
    return { code, stdout, complaint, json, leftovers, all: stdout + stderr };
  }
  return { child, directory, result: collect() };
}

/** Serves `routes`, and audits the page at `/`, or at what `address` makes of the origin. */
export async function audit(
  routes,
  { address = (origin) => origin, certificate, ...options } = {},
) {
  const site = await startSite(routes, certificate);
  try {
    return { ...(await startAudit(address(site.origin), options).result), requests: site.requests };
  } finally {
    site.close();
  }
}

const GREP = { type: 'string', short: 'g' };

/**
 * Gives an `it` whose tests run `width` at a time, since an audit mostly waits. They start with the
 * suite, and each is judged in its turn.
 */
export function sideBySide(width) {
  const waiting = [];
  const { grep = '' } = parseArgs({ strict: false, options: { grep: GREP } }).values;
  before(() => {
    const queue = waiting.filter(({ test }) => test.fullTitle().match(grep));
    const work = async () => {
      for (let entry; (entry = queue.shift());) await entry.start().catch(() => {});
    };
    Array.from({ length: width }, work);
  });
  return (title, body) => {
    let result;
    const start = () => (result ??= body());
    waiting.push({ start, test: it(title, start).timeout(900_000) });
  };
}
