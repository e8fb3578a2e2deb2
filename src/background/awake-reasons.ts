import type { Queue } from '../loop/queue.js';
import type { Page } from './page.js';
import { heedsModes, isDueInGrace } from './policy.js';

/** Why timers that follow the page's policy are running in the background, in words. */
export function awakeReasons(page: Page, queue: Queue): string[] {
  if (page.presence === 'foreground') return [];
  const { settings, modes, awakeRequests } = page;
  const hasGrace =
    settings.grace! > 0 &&
    queue.some(({ timers }) => timers.some((timer) => isDueInGrace(timer, page)));
  return [
    ...(heedsModes(settings) ? modes : []),
    ...(hasGrace ? ['grace'] : []),
    ...awakeRequests.map(({ label }) =>
      label === undefined ? 'keepAwake' : `keepAwake: ${label}`,
    ),
  ];
}
