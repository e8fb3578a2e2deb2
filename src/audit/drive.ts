/* Loads, hides and shows the audited tab, and takes the user's steps in it. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Response } from 'playwright-core';
import { formatSpan } from '../report/text.js';
import { AuditFailure, causeOf, within } from './failure.js';
import { DRIVER } from './inputs.js';
import type { Steps } from './inputs.js';
import type { Log } from './log.js';
import type { Tab } from './tab.js';

const LOAD_LIMIT = 20_000;
/** A slow image, or a document that streams for ever, must not keep the audit from a page that works. */
const SUBRESOURCE_LIMIT = 10_000;
/** For what an app does right after `load`. */
const SETTLING = 1000;
const ANSWER_LIMIT = 10_000;
const STEP_LIMIT = 120_000;

const NO_ANSWER = `The page did not answer for ${formatSpan(ANSWER_LIMIT)}, so the audit gave up.`;
export const HOW_TO_SIGN_IN =
  'Sign in with --storage-state, or in before() of --steps, which each run takes for itself';

/** A page that is between two documents has answered too. */
export const ask = (page: Page, expression: string): Promise<unknown> =>
  within(ANSWER_LIMIT, NO_ANSWER, page.evaluate(expression).catch(causeOf));

/** Rejects if the page or its browser goes. */
export function watchForCrash(page: Page): Promise<never> {
  return new Promise((_, reject) => {
    page.on('crash', () => reject(new AuditFailure('The page crashed.')));
    page.on('close', () => reject(new AuditFailure('The page or its browser was closed.')));
  });
}

function explainLoadError(error: Error): string {
  if (error.name === 'TimeoutError') return `there was no answer in ${formatSpan(LOAD_LIMIT)}`;
  // Firefox has its code on a later line.
  const code = /\b(net::ERR|NS_ERROR|SEC_ERROR|SSL_ERROR|MOZILLA_PKIX_ERROR)_\w+/.exec(
    error.message,
  );
  const cause = code?.[0] ?? causeOf(error);
  return /_CERT_|SEC_ERROR|PKIX|MODULE_SECURITY/.test(error.message)
    ? `${cause}. For a development certificate, add --ignore-https-errors`
    : cause;
}

export async function load(page: Page, address: string): Promise<void> {
  const url = new URL(address);
  const fail = (cause: string): never => {
    throw new AuditFailure(`${url.href.split(/[?#]/)[0]} did not load: ${cause}.`);
  };
  // In a page whose address has credentials, Chromium's `fetch` refuses every relative URL.
  if (url.username) {
    const [username, password] = [url.username, url.password].map(unescape) as [string, string];
    const credentials = { username, password, origin: url.origin };
    await page.context().setHTTPCredentials(credentials);
    url.username = url.password = '';
  }
  // Chromium takes an error with no body for a failed load, which Playwright gives no status.
  let status = 200;
  const noteStatus = (response: Response): void => {
    if (response.request().isNavigationRequest()) status = response.status();
  };
  page.on('response', noteStatus);
  const error = await page.goto(url.href, { waitUntil: 'commit', timeout: LOAD_LIMIT }).then(
    (response) => void (status = response?.status() ?? status),
    (cause: Error) => cause,
  );
  page.off('response', noteStatus);
  const hint = status === 401 || status === 403 ? `. ${HOW_TO_SIGN_IN}` : '';
  if (status >= 400) fail(`the server answered ${status}${hint}`);
  if (error) fail(explainLoadError(error));
  await page.waitForLoadState('load', { timeout: SUBRESOURCE_LIMIT }).catch(causeOf);
  await sleep(SETTLING);
  await ask(page, 'true');
}

/** Resolves to what the step threw, if anything. */
export function takeStep(page: Page, steps: Steps, name: keyof Steps): Promise<string | undefined> {
  const step = async (): Promise<undefined> => void (await steps[name]?.(page));
  const tooLong = `The step ${name}() did not finish in ${formatSpan(STEP_LIMIT)}.`;
  return within(
    STEP_LIMIT,
    tooLong,
    step().catch((error) => `The step ${name}() failed: ${causeOf(error)}.`),
  );
}

export async function hide({ page, cover }: Tab, { visibility }: Log): Promise<void> {
  const hidden = once(visibility, 'hidden');
  await cover.bringToFront();
  await within(ANSWER_LIMIT, NO_ANSWER, hidden).catch(async () => {
    throw new AuditFailure(
      (await ask(page, 'document.hidden')) === false
        ? `This version of Playwright keeps the tab visible: install ${DRIVER}.`
        : "The page's timers could not be watched.",
    );
  });
  // A browser brings a tab to the front for its dialog.
  visibility.on('shown', () => void cover.bringToFront().catch(causeOf));
}

export async function show({ page }: Tab, { visibility }: Log): Promise<void> {
  visibility.removeAllListeners('shown');
  await within(ANSWER_LIMIT, NO_ANSWER, page.bringToFront());
  await ask(page, 'true');
}
