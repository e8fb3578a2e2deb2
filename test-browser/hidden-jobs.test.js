/* global it, before */
import assert from 'node:assert/strict';
import { partScript } from './libraries/bundle.js';
import { BUNDLE, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { runJobsHidden } from './support/run-jobs.js';

const MEDIA = ['hls', 'webAudio'];
const FINITE = ['mqtt', 'pdfLib', 'reactLazy', 'sentry', 'socketIo', 'tus'];
const ENDLESS = ['stomp', 'tanStackQuery'];

inEachEngine('real libraries in a hidden tab', (browser) => {
  // Only Chromium plays sound with no sound card.
  const media = browser.name === 'chromium' ? MEDIA : [];
  const paused = (attributes = '') => script(BUNDLE, `${PAUSE} ${attributes}`);
  const KEEP_AWAKE = `${paused()}<script>FrameTimers.keepAwake()</script>`;
  /** Each is `[markup, jobs, whether they get done]`. */
  const RUNS = {
    'do their jobs on native timers': ['', [...media, ...FINITE, ...ENDLESS], true],
    'do their jobs with no option': [script(BUNDLE), [...media, ...FINITE, ...ENDLESS], true],
    'are stuck under a bare pause': [
      paused('data-background-modes="none"'),
      [...media, ...FINITE, ...ENDLESS],
      false,
    ],
    'finish their jobs within a grace': [paused('data-grace="60s"'), FINITE, true],
    'go on beating and polling under keepAwake': [KEEP_AWAKE, ENDLESS, true],
    ...Object.fromEntries(
      media.map((job) => [`keep ${job} playing under pause`, [paused(), [job], true]]),
    ),
  };
  let runs, done;

  before('run them all in one hidden spell', async function () {
    this.timeout(120_000);
    const jobs = await partScript(browser, '../jobs/index');
    runs = Object.values(RUNS).map(([markup, names, getDone]) => ({
      url: browser.serve(pageWith(markup, '<body>', jobs)),
      jobs: names,
      expected: getDone ? names.toSorted() : [],
    }));
    done = await runJobsHidden(browser, runs);
  });

  Object.keys(RUNS).forEach((title, index) => {
    it(title, () => assert.deepEqual(done[index], runs[index].expected));
  });
});
