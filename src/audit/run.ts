/* One of the audit's two runs: a tab that is loaded, hidden and shown. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { formatSpan } from '../report/text.js';
import { AuditFailure, causeOf, within } from './failure.js';
import { DRIVER } from './inputs.js';
import type { Steps } from './inputs.js';
import { startLog, withoutQuery } from './log.js';
import type { Log } from './log.js';
import { SCRIPT_URL } from './page/protocol.js';
import type { PageConfig } from './page/protocol.js';
import type { Tab } from './tab.js';

/** The minified text of `page/script.ts`, which the build puts in. */
declare const MINIFIED_SCRIPT: string;

const LOAD_LIMIT = 20_000;
/** One slow image must not keep the audit from a page that works. */
const SUBRESOURCE_LIMIT = 10_000;
/** For what an app does right after `load`, and right after a return. */
const SETTLING = 1000;
const ANSWER_LIMIT = 10_000;
const STEP_LIMIT = 120_000;

const NO_ANSWER = `The page did not answer for ${formatSpan(ANSWER_LIMIT)}, so the audit gave up.`;

export interface Run {
  readonly page: Page;
  readonly log: Log;
  /** What the steps threw. */
  readonly stepProblems: string[];
  /** Rejects if the page or its browser goes. */
  readonly crash: Promise<never>;
  load(url: string): Promise<void>;
  takeStep(steps: Steps, name: keyof Steps): Promise<void>;
  hide(): Promise<void>;
  show(): Promise<void>;
}

export async function prepareRun(
  { page, cover }: Tab,
  config: Omit<PageConfig, 'mark'>,
): Promise<Run> {
  const mark = randomUUID();
  const log = startLog(page, mark);
  const stepProblems: string[] = [];
  const declaration = `const AUDIT_CONFIG = ${JSON.stringify({ ...config, mark })};`;
  await page.addInitScript(`{ ${declaration} ${MINIFIED_SCRIPT} }\n//# sourceURL=${SCRIPT_URL}\n`);

  /** A page that is between two documents has answered too. */
  const ask = (expression: string): Promise<unknown> =>
    within(ANSWER_LIMIT, NO_ANSWER, page.evaluate(expression).catch(causeOf));

  return {
    page,
    log,
    stepProblems,

    crash: new Promise((_, reject) => {
      page.on('crash', () => reject(new AuditFailure('The page crashed.')));
      page.on('close', () => reject(new AuditFailure('The page or its browser was closed.')));
    }),

    async load(url) {
      const fail = (cause: string): never => {
        throw new AuditFailure(`${withoutQuery(url)} did not load: ${cause}.`);
      };
      const response = await page
        .goto(url, { waitUntil: 'domcontentloaded', timeout: LOAD_LIMIT })
        .catch((error) =>
          error.name === 'TimeoutError'
            ? fail(`there was no answer in ${formatSpan(LOAD_LIMIT)}`)
            : fail(causeOf(error).replace(/ at \w+:.*/, '')),
        );
      const status = response?.status() ?? 200;
      const hint = status === 401 || status === 403 ? '; --storage-state can sign it in' : '';
      if (status >= 400) fail(`the server answered ${status}${hint}`);
      await page.waitForLoadState('load', { timeout: SUBRESOURCE_LIMIT }).catch(causeOf);
      await sleep(SETTLING);
      await ask('true');
    },

    async takeStep(steps, name) {
      const tooLong = `it took more than ${formatSpan(STEP_LIMIT)}`;
      try {
        await within(STEP_LIMIT, tooLong, Promise.resolve(steps[name]?.(page)));
      } catch (error) {
        stepProblems.push(`The step ${name}() failed: ${causeOf(error)}.`);
      }
    },

    async hide() {
      const hidden = log.next('hidden');
      await cover.bringToFront();
      await within(ANSWER_LIMIT, NO_ANSWER, hidden).catch(async () => {
        const cause = (await ask('document.hidden')) === false ? `install ${DRIVER}` : undefined;
        throw new AuditFailure(
          cause === undefined
            ? "The page's timers could not be watched."
            : `This version of Playwright keeps the tab visible: ${cause}.`,
        );
      });
    },

    async show() {
      const shown = log.next('shown');
      await within(ANSWER_LIMIT, NO_ANSWER, Promise.all([page.bringToFront(), shown]));
      await sleep(SETTLING);
    },
  };
}
