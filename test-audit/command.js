import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { findBrowser } from '../scripts/lib/find-browsers.js';
import { ROOT } from '../scripts/lib/root.js';

export const QUICK = ['--grace', '2s', '--wake-every', '8s'];

export const browserFlag = (name) => ['--browser', findBrowser(name).executablePath];

/** Starts the built command. `result` also has the temporary files that it left behind. */
export function startAudit(url, ...flags) {
  const directory = mkdtempSync(path.join(tmpdir(), 'audit-'));
  const args = [
    path.join(ROOT, 'dist/audit/cli.js'),
    'audit',
    url,
    ...browserFlag('chromium'),
    ...flags,
  ];
  const child = spawn(process.execPath, args, { env: { ...process.env, TMPDIR: directory } });

  async function collect() {
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
    const leftovers = readdirSync(directory);
    rmSync(directory, { recursive: true, force: true });
    return { code, stdout, stderr, leftovers };
  }
  return { child, directory, result: collect() };
}

export const audit = (url, ...flags) => startAudit(url, ...flags).result;
