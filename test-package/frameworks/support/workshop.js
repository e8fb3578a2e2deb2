/* A folder outside this checkout, in which projects stay installed from one run to the next. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { waitUntil } from '../../../test-browser/support/wait.js';

export const WORKSHOP = path.join(realpathSync(tmpdir()), 'frame-timers-frameworks');
const NODE_FOLDER = path.join(WORKSHOP, 'node');
const NEEDED_NODE = 24;

const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(config_local|package|life)/.test(name)),
  ),
  PATH: [path.join(NODE_FOLDER, 'bin'), process.env.PATH].join(path.delimiter),
  CI: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
};

function start(folder, line, env) {
  const options = { cwd: folder, env: { ...ENVIRONMENT, ...env }, shell: true, detached: true };
  const child = spawn(line, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, closed: once(child, 'close'), read: () => stripVTControlCharacters(output) };
}

/** Resolves to all that the command line printed. */
export async function shell(folder, line, env) {
  const { closed, read } = start(folder, line, env);
  const [code] = await closed;
  if (code !== 0) throw new Error(`"${line}" ended with ${code}:\n${read().slice(-4000)}`);
  return read();
}

export async function openWorkshop() {
  mkdirSync(WORKSHOP, { recursive: true });
  if (parseInt(process.versions.node) >= NEEDED_NODE || existsSync(NODE_FOLDER)) return;
  await shell(
    WORKSHOP,
    `micromamba create -y -p ./node -c conda-forge nodejs=${NEEDED_NODE}`,
  ).catch((cause) => {
    throw new Error(`These tests need Node ${NEEDED_NODE}, or micromamba to fetch it.`, { cause });
  });
}

/** An unset text removes the file. */
export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    if (text === undefined) rmSync(file, { force: true, recursive: true });
    else writeFileSync(file, typeof text === 'string' ? text : JSON.stringify(text));
  }
}

async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The command line finds its port in `$PORT`. */
export async function serve(folder, line, env) {
  const port = await findFreePort();
  const origin = `http://127.0.0.1:${port}`;
  const { child, closed, read } = start(folder, line, { ...env, PORT: port, HOST: '127.0.0.1' });
  async function close() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    // Vite must get the chance to remove its lock file.
    process.kill(-child.pid, 'SIGTERM');
    const limit = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), 10_000);
    await closed;
    clearTimeout(limit);
  }
  const answers = () =>
    fetch(origin).then(
      ({ ok }) => ok,
      () => child.exitCode !== null,
    );
  try {
    await waitUntil(answers, line, 120_000);
    if (child.exitCode !== null) throw new Error(`"${line}" has ended.`);
  } catch (error) {
    await close();
    throw new Error(`${error.message}\n${read().slice(-4000)}`, { cause: error });
  }
  return { origin, close, read };
}
