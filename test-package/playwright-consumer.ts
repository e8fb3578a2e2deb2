// Compiled by playwright.test.js, never run. `playwright/test` stands in for `@playwright/test`.
import {
  advanceClock,
  hiddenReport,
  pendingTimers,
  setVisibility,
  useFrameTimers,
} from 'frame-timers/playwright';
import type { PendingTimer } from 'frame-timers/playwright';
import type { BrowserContext, Page } from 'playwright';
import type * as core from 'playwright-core';
import type * as runner from 'playwright/test';

export async function use(
  page: Page | core.Page | runner.Page,
  context: BrowserContext | core.BrowserContext | runner.BrowserContext,
): Promise<PendingTimer[]> {
  await useFrameTimers(page);
  await useFrameTimers(context, { background: 'freeze', dev: true });
  await setVisibility(page, 'hidden');
  await pendingTimers(page.mainFrame());
  await useFrameTimers(page, { install: false });
  await advanceClock(page, (await hiddenReport(page, 1000)).hiddenFor);
  // @ts-expect-error A host cannot cross into a page.
  await useFrameTimers(page, { host: undefined });
  // @ts-expect-error Visibility belongs to a page.
  await setVisibility(context, 'hidden');
  return pendingTimers(page);
}
