/* What the audit loads before it starts a browser: the driver, and the files that flags name. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Playwright from 'playwright-core';
import { AuditFailure, causeOf } from './failure.js';

export type Driver = Pick<typeof Playwright, 'chromium' | 'firefox'>;
export type StorageState = Parameters<Playwright.BrowserContext['setStorageState']>[0];

export interface Steps {
  before?(page: Playwright.Page): unknown;
  after?(page: Playwright.Page): unknown;
}

/** It drives both browsers. Version 1.66 cannot drive Firefox ESR 153. */
export const DRIVER = 'playwright-core@1.64.1';
/** Before 1.61, Playwright cannot attach to Chromium over a pipe. */
const FIRST_MINOR = 61;
const DRIVER_PACKAGES = ['playwright-core', 'playwright', '@playwright/test'];

/** It is an optional peer, so that the library's users do not download it. The project's comes first. */
export function loadDriver(): Driver {
  for (const base of [path.join(process.cwd(), 'package.json'), import.meta.url]) {
    for (const name of DRIVER_PACKAGES) {
      try {
        const require = createRequire(base);
        const [major, minor] = require(`${name}/package.json`).version.split('.').map(Number);
        if (major > 1 || minor >= FIRST_MINOR) return require(name);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
      }
    }
  }
  throw new AuditFailure(
    `The audit needs a browser driver, Playwright 1.${FIRST_MINOR} or later: run "npm install --save-dev ${DRIVER}".`,
  );
}

export async function loadStorageState(
  file: string | undefined,
): Promise<StorageState | undefined> {
  if (file === undefined) return undefined;
  const text = await readFile(file, 'utf8').catch((error) => {
    throw new AuditFailure(`--storage-state ${file} cannot be read (${error.code}).`);
  });
  try {
    const { cookies, origins } = JSON.parse(text);
    if (Array.isArray(cookies ?? origins))
      return { cookies: cookies ?? [], origins: origins ?? [] };
  } catch {
    // The parser's message would quote the file, which holds secrets.
  }
  throw new AuditFailure(`--storage-state ${file} is not the JSON of Playwright's storageState().`);
}

export async function loadSteps(file: string | undefined): Promise<Steps> {
  if (file === undefined) return {};
  const module = await import(pathToFileURL(file).href).catch((error) => {
    throw new AuditFailure(`--steps ${file} did not load: ${causeOf(error)}.`);
  });
  const { before, after } = { ...module.default, ...module };
  const given = [before, after].filter((step) => step !== undefined);
  if (given.length > 0 && given.every((step) => typeof step === 'function'))
    return { before, after };
  throw new AuditFailure(`--steps ${file} must export a function named before or after.`);
}
