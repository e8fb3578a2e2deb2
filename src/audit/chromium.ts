/* A Chromium that Playwright launches keeps each page visible and unthrottled, so we start it and attach. */
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPipeTransport } from './chromium-pipe.js';
import { watchSharedWorkers } from './chromium-workers.js';
import { makeScratch } from './scratch.js';
import type { Launch, Tab } from './tab.js';

const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--window-size=1280,800',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--disable-dev-shm-usage',
  '--disable-sync',
  '--mute-audio',
  '--autoplay-policy=no-user-gesture-required',
  '--password-store=basic',
  '--use-mock-keychain',
  // Chromium refuses to start as root with its sandbox, as in most containers.
  // https://crbug.com/638180
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
const EXIT_WAIT = 500;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

function kill(child: ChildProcess | undefined): void {
  try {
    if (child?.pid !== undefined)
      process.kill((HAS_PROCESS_GROUPS ? -1 : 1) * child.pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** As on Ubuntu since 23.10, for a Chromium that no package has installed. */
const NO_SANDBOX =
  'this system refuses the user namespaces that its sandbox needs. Install Chrome or Chromium ' +
  'from a package, or use --browser firefox';

/** Rejects with the browser's reason, once it has ended. A stack follows a fatal error. */
function watchForExit(child: ChildProcess): Promise<never> {
  return new Promise((_, reject) => {
    let lastLine = '';
    let fatal: string | undefined;
    createInterface(child.stderr!).on('line', (line) => {
      lastLine = line.trim() || lastLine;
      if (/No usable sandbox|move to new namespace|SUID sandbox/.test(line)) fatal = NO_SANDBOX;
      fatal ??= /:FATAL:.*?\] (.*)/.exec(line)?.[1];
    });
    child.on('error', reject);
    child.on('close', (code) =>
      reject(new Error(fatal ?? (lastLine || `it exited with code ${code}`))),
    );
  });
}

export async function openChromium(launch: Launch): Promise<Tab> {
  const { driver, executablePath, throttlesAfter, ignoresHttpsErrors } = launch;
  const started: ChildProcess[] = [];
  const { directory, remove } = makeScratch(() => kill(started[0]));
  // Without this, a tab that is hidden as soon as it has loaded may be spared for five minutes.
  const throttling = `IntensiveWakeUpThrottling:grace_period_seconds/${Math.ceil(throttlesAfter / 1000)}`;
  const flags = [
    ...FLAGS,
    `--user-data-dir=${path.join(directory, 'profile')}`,
    `--enable-features=${throttling}`,
  ];
  if (ignoresHttpsErrors) flags.push('--ignore-certificate-errors');
  const child = spawn(executablePath, [...flags, 'about:blank'], {
    detached: HAS_PROCESS_GROUPS,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    // A profile inside the config folder would have its cache in the user's own.
    env: { ...process.env, TMPDIR: directory, XDG_CONFIG_HOME: path.join(directory, 'config') },
  });
  started.push(child);
  const exit = watchForExit(child);
  const transport = createPipeTransport(
    child.stdio[3] as Writable,
    child.stdio[4] as Readable,
    watchSharedWorkers(launch.onWorkerRequest),
  );
  const connection = driver.chromium
    .connectOverCDP(transport, { noDefaults: true, artifactsDir: directory })
    // If the browser has ended, its own words say more than Playwright's.
    .catch(async (error) => Promise.reject(await sleep(EXIT_WAIT, error)));
  const browser = await Promise.race([exit, connection]);
  const context = browser.contexts()[0]!;
  const cover = context.pages()[0] ?? (await context.newPage());
  const session = await browser.newBrowserCDPSession();
  // They would land in the user's own folder.
  await session.send('Browser.setDownloadBehavior', { behavior: 'deny' });
  await context.grantPermissions(['notifications']);
  return { page: await context.newPage(), cover, close: async () => remove() };
}
