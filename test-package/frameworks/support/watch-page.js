import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '../../../test-browser/support/wait.js';

/** A page that is reloading cannot be asked. */
export const ask = (browser, question, ...args) =>
  browser.evaluate(question, ...args).catch(() => undefined);

/** Resolves, once the app runs, to a list that gathers the page's errors and warnings. */
export async function openApp(browser, url) {
  await browser.reset();
  const page = await browser.playwrightPage();
  const complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (message) => {
    const isComplaint = ['error', 'warning'].includes(message.type());
    if (isComplaint && !message.location().url.includes('favicon')) complaints.push(message.text());
  });
  await page.goto(url, { timeout: 90_000 });
  const runs = () => ask(browser, () => self.probe?.app > 5);
  await waitUntil(runs, `the app (${url})`, 60_000).catch((error) => {
    throw new Error(`${error.message}\n${complaints.join('\n')}`);
  });
  return complaints;
}

/** Whether the install came first, and whose timers go on in a hidden tab. */
export async function watchHidden(browser, settleMs = 500) {
  await browser.hide();
  await sleep(settleMs);
  const read = () => browser.evaluate(() => ({ ...self.probe, keepAwake: undefined }));
  const before = await read();
  await sleep(2500);
  const after = await read();
  return {
    wasInstalled: after.wasInstalled,
    appTicks: after.app > before.app,
    dependencyTicks: after.dependency > before.dependency,
  };
}
