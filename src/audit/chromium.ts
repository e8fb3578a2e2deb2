/* A Chromium that Playwright launches keeps each page visible and unthrottled, so we start it and attach. */
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { makeScratch } from './scratch.js';
import type { Launch, Tab } from './tab.js';

const FLAGS = [
  '--headless',
  '--remote-debugging-port=0',
  '--window-size=1280,800',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--disable-dev-shm-usage',
  '--disable-sync',
  '--password-store=basic',
  '--use-mock-keychain',
  // Chromium refuses to start as root with its sandbox, as in most containers.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

function kill(child: ChildProcess | undefined): void {
  try {
    if (child?.pid !== undefined)
      process.kill((HAS_PROCESS_GROUPS ? -1 : 1) * child.pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

function readEndpoint(child: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let lastLine = '';
    createInterface(child.stderr!).on('line', (line) => {
      const [, endpoint] = /^DevTools listening on (ws:\S+)/.exec(line) ?? [];
      if (endpoint !== undefined) resolve(endpoint);
      lastLine = line.trim() || lastLine;
    });
    child.on('error', reject);
    child.on('close', (code) => reject(new Error(lastLine || `it exited with code ${code}`)));
  });
}

export async function openChromium(launch: Launch): Promise<Tab> {
  const { driver, executablePath, storageState, throttlesAfter } = launch;
  const started: ChildProcess[] = [];
  const directory = makeScratch(() => kill(started[0]));
  // Without this, a tab that is hidden as soon as it has loaded may be spared for five minutes.
  const throttling = `IntensiveWakeUpThrottling:grace_period_seconds/${Math.ceil(throttlesAfter / 1000)}`;
  const flags = [...FLAGS, `--user-data-dir=${directory}`, `--enable-features=${throttling}`];
  const child = spawn(executablePath, [...flags, 'about:blank'], {
    detached: HAS_PROCESS_GROUPS,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TMPDIR: directory, XDG_CONFIG_HOME: directory },
  });
  started.push(child);
  const browser = await driver.chromium.connectOverCDP(await readEndpoint(child), {
    noDefaults: true,
    artifactsDir: directory,
  });
  const context = browser.contexts()[0]!;
  const cover = context.pages()[0] ?? (await context.newPage());
  if (storageState !== undefined) await context.setStorageState(storageState);
  return { page: await context.newPage(), cover };
}
