import { check, oneOf } from '../timers/rules.js';
import { callSource } from './call-source.js';
import { overrideVisibility } from './page/override-visibility.js';
import { checkTarget } from './targets.js';
import type { PageLike } from './targets.js';

export type Visibility = 'hidden' | 'visible';

/** How Playwright reports a document that went away during a call. */
export const NAVIGATED = /context was destroyed|frame was detached/i;

const initScripts = new WeakMap<PageLike, InitScript>();
let calls = 0;

/**
 * Makes every frame of the page act as in a background tab, or ends that. It lasts across
 * navigations, and the browser's own throttling stays off.
 */
export async function setVisibility(page: PageLike, state: Visibility): Promise<void> {
  checkTarget('page', page, 'page', ['addInitScript', 'frames']);
  check('state', state, oneOf('hidden', 'visible'));
  const isHidden = state === 'hidden';
  const call = calls++;

  // Future documents first, so that one which arrives meanwhile is not missed.
  const added = await page.addInitScript(
    callSource(overrideVisibility, isHidden, call, 'starting'),
  );
  const source = callSource(overrideVisibility, isHidden, call, 'running');
  await Promise.all(
    page.frames().map(async (frame) => {
      // A frame that is yet to load, such as a lazy one, has no URL, and a call would wait for it.
      if (!frame.url()) return;
      try {
        await frame.evaluate(source);
      } catch (error) {
        if (!frame.isDetached() && !NAVIGATED.test(String(error))) throw error;
      }
    }),
  );
  await retireOlder(page, { call, added });
}

interface InitScript {
  call: number;
  added: unknown;
}

/** Keeps a page to one init script. Older Playwrights cannot remove one, and it is just outranked. */
async function retireOlder(page: PageLike, script: InitScript): Promise<void> {
  const other = initScripts.get(page);
  const [older, newer] = other && other.call > script.call ? [script, other] : [other, script];
  initScripts.set(page, newer);
  await (older?.added as { dispose?(): Promise<void> } | undefined)?.dispose?.();
}
