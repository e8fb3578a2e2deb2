/* Sound that must go on. */
import { serveSilentStream } from '../../support/silence.js';
import { END, LATE } from '../support/timeline.js';
import { cameWithin } from '../support/verdicts.js';

/** A busy machine loses a few, on any timers. */
const SHARE_OF_NOTES = 0.9;

export const sound = [
  {
    name: 'hls',
    playsSound: true,
    serve: (server, browser) => ({
      config: { stream: browser.origin + serveSilentStream(browser, 2 * END) },
      judge: () => cameWithin(15, LATE, server.times('done')),
    }),
  },
  {
    name: 'web-audio',
    playsSound: true,
    serve: (server) => ({
      judge() {
        const { played = 0, due = 0 } = server.all('notes')[0]?.value ?? {};
        return {
          works: due > 0 && played >= due * SHARE_OF_NOTES,
          detail: `${played} of ${due} notes`,
        };
      },
    }),
  },
];
