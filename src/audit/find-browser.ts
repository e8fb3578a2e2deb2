import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { AuditFailure } from './failure.js';
import type { Driver } from './inputs.js';

export interface InstalledBrowser {
  engine: 'chromium' | 'firefox';
  executablePath: string;
}

const PLACES = {
  chromium: {
    title: 'Chrome, Chromium or Edge',
    commands: [
      'google-chrome',
      'google-chrome-stable',
      'chromium',
      'chromium-browser',
      'microsoft-edge',
    ],
    onMac: [
      'Google Chrome.app/Contents/MacOS/Google Chrome',
      'Chromium.app/Contents/MacOS/Chromium',
      'Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
    ],
    onWindows: ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'],
  },
  firefox: {
    title: 'Firefox',
    commands: ['firefox', 'firefox-esr'],
    onMac: ['Firefox.app/Contents/MacOS/firefox'],
    onWindows: ['Mozilla Firefox/firefox.exe'],
  },
};

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function inEach(directories: (string | undefined)[], files: string[]): string[] {
  return files.flatMap((file) => directories.flatMap((one) => (one ? path.join(one, file) : [])));
}

function findInstalled(engine: InstalledBrowser['engine'], driver: Driver): InstalledBrowser {
  const { title, commands, onMac, onWindows } = PLACES[engine];
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': X86 } = process.env;
  const executablePath = [
    ...inEach(PATH.split(path.delimiter), commands),
    ...inEach(['/Applications', path.join(homedir(), 'Applications')], onMac),
    ...inEach([PROGRAMFILES, X86, LOCALAPPDATA], onWindows),
    // Playwright's own Firefox is patched, and does not throttle as users' does.
    ...(engine === 'chromium' ? [driver.chromium.executablePath()] : []),
  ].find(isExecutable);
  if (executablePath !== undefined) return { engine, executablePath };
  throw new AuditFailure(`No ${title} was found: install it, or give its path to --browser.`);
}

/** `choice` is the value of `--browser`. */
export function findBrowser(choice: string, driver: Driver): InstalledBrowser {
  const word = choice.trim().toLowerCase();
  if (word === 'chromium' || word === 'chrome') return findInstalled('chromium', driver);
  if (word === 'firefox') return findInstalled('firefox', driver);
  const engine = /firefox/i.test(path.basename(choice)) ? 'firefox' : 'chromium';
  // On macOS, what people see as the browser is a folder.
  const program = engine === 'firefox' ? 'firefox' : path.basename(choice, '.app');
  const executablePath = [choice, path.join(choice, 'Contents/MacOS', program)].find(isExecutable);
  if (executablePath === undefined) {
    throw new AuditFailure(
      `--browser must be chromium, firefox or the path of a browser, not "${choice}".`,
    );
  }
  return { engine, executablePath: path.resolve(executablePath) };
}
