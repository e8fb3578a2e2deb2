/* What the audit loads before it starts a browser: the driver, and the files that flags name. */
import { access, constants, readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Playwright from 'playwright-core';
import { formatSpan } from '../report/text.js';
import { AuditFailure, causeOf, within } from './failure.js';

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
const IMPORT_LIMIT = 20_000;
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
    `The audit needs a browser driver, Playwright 1.${FIRST_MINOR} or later: run "npm install --save-dev --save-exact ${DRIVER}".`,
  );
}

function parseState(bytes: Buffer): Partial<Extract<StorageState, object>> | undefined {
  // PowerShell writes UTF-16. The decoder drops a byte order mark.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return JSON.parse(text);
  } catch {
    // The parser's message would quote the file, which holds secrets.
    return undefined;
  }
}

export async function loadStorageState(
  file: string | undefined,
): Promise<StorageState | undefined> {
  if (file === undefined) return undefined;
  const refuse = (fault: string): never => {
    throw new AuditFailure(`--storage-state ${file} ${fault}.`);
  };
  const state = parseState(
    await readFile(file).catch(({ code }) => refuse(`cannot be read (${code})`)),
  );
  const { cookies = [], origins = [] } = state ?? {};
  if (!(state?.cookies ?? state?.origins) || ![cookies, origins].every(Array.isArray)) {
    refuse("is not the JSON of Playwright's storageState()");
  }
  for (const [index, cookie] of cookies.entries()) {
    const needed =
      'url' in Object(cookie) ? ['name', 'value'] : ['name', 'value', 'domain', 'path'];
    const missing = needed.find((field) => typeof Object(cookie)[field] !== 'string');
    if (missing) refuse(`has no ${missing} for the cookie ${cookie?.name ?? index + 1}`);
  }
  return { cookies, origins };
}

export async function loadSteps(file: string | undefined): Promise<Steps> {
  if (file === undefined) return {};
  const tooLong = `it was still loading after ${formatSpan(IMPORT_LIMIT)}`;
  const module = await within(IMPORT_LIMIT, tooLong, import(pathToFileURL(file).href)).catch(
    (error) => {
      throw new AuditFailure(`--steps ${file} did not load: ${causeOf(error)}.`);
    },
  );
  const { before, after } = { ...module.default, ...module };
  const given = [before, after].filter((step) => step !== undefined);
  if (given.length > 0 && given.every((step) => typeof step === 'function'))
    return { before, after };
  throw new AuditFailure(`--steps ${file} must export a function named before or after.`);
}

/** So that a wrong folder is named now, and not after the audit. */
export async function checkWritable(file: string | undefined): Promise<void> {
  if (file === undefined) return;
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isDirectory()) throw new AuditFailure(`--html ${file} is a folder.`);
  await access(existing ? file : path.dirname(file), constants.W_OK).catch(({ code }) => {
    throw new AuditFailure(`--html ${file} cannot be written (${code}).`);
  });
}
