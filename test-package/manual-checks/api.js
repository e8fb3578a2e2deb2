/* global host, runtime, callsOf, finished, Zone, wordSegmenter */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ZONE, isInstalled } from './shared.js';

export default [
  [
    'docs/api.md',
    ['uninstall()'],
    'uninstalling gives the native timers back',
    async (code, run) => {
      assert.equal(await run.module(code, () => 'setImmediate' in self), false);
      assert.equal(await run.module(code.replace('uninstall();', ''), isInstalled), true);
    },
  ],
  [
    'docs/api.md',
    ['observeFrames'],
    'the runtime observes frames, lists its timer and ends both',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        await host.advance(5000);
        await finished;
        const labels = callsOf('table')[0][0].map(({ label }) => label);
        return {
          labels,
          deltas: callsOf('log').map(([delta]) => Math.round(delta)),
          left: runtime.pending(),
        };
      });
      assert.deepEqual(seen, { labels: ['beat'], deltas: [17, 33, 33], left: [] });
    },
  ],
  [
    'docs/api.md',
    ['polyfillGlobal'],
    'a lazy global becomes a value at its first read',
    async (code, run) => {
      const seen = await run.module(code, () => {
        const isLazy = () => 'get' in Object.getOwnPropertyDescriptor(self, 'wordSegmenter');
        return [isLazy(), wordSegmenter.resolvedOptions().granularity, isLazy()];
      });
      assert.deepEqual(seen, [true, 'word', false]);
    },
  ],
  [
    'docs/compatibility.md',
    ['zone.js'],
    'in this order, our timers keep their zone',
    async (code, run) => {
      function app() {
        self.result = new Promise((resolve) => {
          Zone.current
            .fork({ name: 'app' })
            .run(() => setTimeout(() => resolve(Zone.current.name), 10));
          self.kinds = FrameTimers.getRuntime()
            .pending()
            .map(({ kind }) => kind);
        });
      }
      const files = {
        'zone.js': run.browser.serve(readFileSync(ZONE), { type: 'text/javascript' }),
        'app.js': run.browser.serve(`(${app})()`, { type: 'text/javascript' }),
      };
      const seen = await run.html(code, files, async () => [await self.result, self.kinds]);
      assert.deepEqual(seen, ['app', ['timeout']]);
    },
  ],
  [
    'docs/inspector.md',
    ['<script'],
    'the two tags open a panel, and record origins',
    async (code, run) => {
      const seen = await run.html(`<body>${code}`, {}, () => {
        setTimeout(() => {}, 60_000);
        const panels = [...document.querySelectorAll('*')].filter((element) => element.shadowRoot);
        return [panels.length, typeof FrameTimers.getRuntime().pending()[0].origin];
      });
      assert.deepEqual(seen, [1, 'string']);
    },
  ],
  [
    'docs/inspector.md',
    ['openInspector'],
    'the panel opens in its container, and closes',
    async (code, run) => {
      const count = (source) =>
        run.module(
          source,
          () => document.querySelector('#tools').children.length,
          '<div id="tools"></div>',
        );
      assert.equal(await count(code.replace('inspector.close();', '')), 1);
      assert.equal(await count(code), 0);
    },
  ],
];
