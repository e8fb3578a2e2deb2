import { mask } from '../report/mask.js';
import type { Runtime } from '../runtime.js';
import type { PendingTimer } from '../timers/pending.js';
import { callSource } from './call-source.js';
import type { PageGlobals } from './page/shared.js';
import { checkTarget } from './targets.js';
import type { FrameLike } from './targets.js';
import { KEY_NAME } from '../timers/version.js';

/** Runs in the page. An app that imports the module has the installation, but no `FrameTimers`. */
function readPending(key: string): PendingTimer[] | undefined {
  const installation = (globalThis as unknown as PageGlobals)[Symbol.for(key)];
  return (installation as { runtime: Runtime } | undefined)?.runtime.pending();
}

/** The timers that are pending in a page's main frame, or in the given frame. */
export async function pendingTimers(page: FrameLike): Promise<PendingTimer[]> {
  checkTarget('page', page, 'page or frame', ['evaluate', 'url']);
  const timers = await page.evaluate(callSource(readPending, KEY_NAME));
  if (!timers) {
    throw new Error(
      `frame-timers: nothing is installed in ${mask(page.url())}; call useFrameTimers() before the page loads, or have the page install it`,
    );
  }
  return timers as PendingTimer[];
}
