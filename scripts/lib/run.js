import { spawn } from 'node:child_process';
import { ROOT } from './root.js';

/**
 * Runs a command in the repository root and shows its output. With `capture`, what it wrote to
 * standard output is returned too, and is shown only once it has ended, so that commands can run
 * side by side. Resolves to `{ ok, output }`, and never rejects.
 */
export function run(command, args, { capture = false, env } = {}) {
  const child = spawn(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['inherit', capture ? 'pipe' : 'inherit', 'inherit'],
    // On Windows, npm and npx are batch files.
    shell: process.platform === 'win32',
  });
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text) => (output += text));
  return new Promise((resolve) => {
    child.on('error', (error) => console.error(error.message));
    child.on('close', (code) => {
      process.stdout.write(output);
      resolve({ ok: code === 0, output });
    });
  });
}
