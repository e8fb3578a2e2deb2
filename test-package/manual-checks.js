/* global host, runtime, callsOf, socket, form, finished, Zone, wordSegmenter */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { waitUntil } from '../test-browser/support/wait.js';
import { runInNode, runInPlaywright } from './manual-runners.js';
import { tool } from './support/commands.js';
import { pluginProject, runnersProject } from './support/projects.js';

const BUNDLE = '/dist/frame-timers.min.js';
const ZONE = new URL('../node_modules/zone.js/bundles/zone.umd.js', import.meta.url);
/** Picks out the sample that every recipe starts with. */
const RECIPES = '= getRuntime()';

const FORM = `<form id="form">
  <input name="title" value=" Notes "><input name="tags" value="a"><input name="tags" value="b">
  <input name="due"><input name="q"><input name="page">
</form>`;

const TOAST_APP = `<!doctype html><button>Save</button><script>
  document.querySelector('button').onclick = () => {
    const toast = document.body.appendChild(document.createElement('p'));
    toast.textContent = 'Saved';
    setTimeout(() => toast.remove(), 5000);
  };
</script>`;

const isInstalled = () => !String(setTimeout).includes('[native code]') && 'setImmediate' in self;

async function countPingsWhileHidden() {
  host.hide();
  await host.advance(60_000);
  const pings = callsOf('send');
  socket.dispatchEvent(new Event('close'));
  const { policy } = runtime.pending().find(({ kind }) => kind === 'interval') ?? {};
  return { pings, policy };
}

/** Counts removals after a hidden minute, and just before and after five visible seconds. */
async function watchToast() {
  const removals = [];
  for (const [state, ms] of [
    ['hide', 60_000],
    ['show', 4950],
    ['show', 100],
  ]) {
    host[state]();
    await host.advance(ms);
    removals.push(callsOf('remove').length);
  }
  return removals;
}

/**
 * Each check is `[page, texts, behaviour, run]`. Each text picks out one sample of the page, and
 * `run` gets those samples joined, and a page runner.
 */
export const CHECKS = [
  [
    'README.md',
    ['<script'],
    'the script tag replaces the timers',
    async (code, run) => {
      assert.equal(await run.html(code, {}, isInstalled), true);
    },
  ],
  [
    'README.md',
    ['install({'],
    'the import replaces the timers',
    async (code, run) => {
      assert.equal(await run.module(code, isInstalled), true);
    },
  ],
  [
    'README.md',
    ['socket.send'],
    'a hidden tab sends its pings and keeps its toast',
    async (code, run) => {
      const expected = { pings: [['ping'], ['ping'], ['ping']], policy: 'run' };
      assert.deepEqual(await run.inVirtualTime(code, countPingsWhileHidden), expected);
      assert.deepEqual(await run.inVirtualTime(code, watchToast), [0, 0, 1]);
    },
  ],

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
    'docs/background.md',
    [RECIPES, 'socket.send'],
    'the heartbeat goes on while hidden, until the socket closes',
    async (code, run) => {
      const expected = { pings: [['ping'], ['ping'], ['ping']] };
      assert.deepEqual(await run.inVirtualTime(code, countPingsWhileHidden), expected);
      assert.equal(await run.inVirtualTime(code, () => runtime.pending()[0].policy), 'run');
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'toast.remove'],
    'the toast is seen for five seconds',
    async (code, run) => {
      assert.deepEqual(await run.inVirtualTime(code, watchToast), [0, 0, 1]);
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'refreshToken'],
    'the token is refreshed within a second of waking',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        host.hide();
        await host.advance(10_000);
        const before = callsOf('refreshToken').length;
        host.sleepSystem(3_600_000);
        await host.advance(1000);
        return [before, callsOf('refreshToken').length];
      });
      assert.deepEqual(seen, [0, 1]);
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'endTrial'],
    'the trial ends after 30 days and no sooner',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        host.sleepSystem(30 * 86_400_000 - 10_000);
        await host.advance(9000);
        const before = callsOf('endTrial').length;
        await host.advance(2000);
        return [before, callsOf('endTrial').length];
      });
      assert.deepEqual(seen, [0, 1]);
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'saveNow'],
    'the autosave runs once, after typing or on hiding',
    async (code, run) => {
      const check = async () => {
        const saves = [];
        const type = () => form.dispatchEvent(new Event('input'));
        const leave = () => document.dispatchEvent(new Event('visibilitychange'));
        host.hide();
        for (const [act, ms] of [
          [type, 1000],
          [type, 1500],
          [() => {}, 1500],
          [type, 0],
          [leave, 0],
          [leave, 5000],
        ]) {
          act();
          await host.advance(ms);
          saves.push(callsOf('save').length);
        }
        return saves;
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), [0, 0, 1, 1, 2, 2]);
    },
  ],
  [
    'docs/background.md',
    ['makeReport'],
    'the export runs on time in a hidden tab, and then lets the page sleep',
    async (code, run) => {
      const makeReport = `<script>
        self.makeReport = () => new Promise((resolve) => setTimeout(resolve, 250, 'report'));
      </script>`;
      const check = async () => {
        host.hide();
        setTimeout(self.endTrial, 500);
        await host.advance(250);
        const saved = callsOf('save');
        await host.advance(5000);
        return [saved, callsOf('endTrial')];
      };
      assert.deepEqual(await run.inVirtualTime(code, check, makeReport), [[['report']], []]);
    },
  ],
  [
    'docs/background.md',
    ['data-worker-url'],
    'the worker that the tag names wakes a hidden page',
    async (code, run) => {
      const files = {
        '/js/frame-timers.min.js': BUNDLE,
        '/js/clock-worker.js': '/dist/clock-worker.js',
      };
      function watchWorkers() {
        self.Worker = class extends Worker {
          constructor(url) {
            super(url);
            this.addEventListener('message', () => (self.wokenBy = String(url)));
          }
        };
      }
      await run.html(`<script>(${watchWorkers})()</script>${code}`, files, () => {
        FrameTimers.getRuntime().schedule(() => {}, { delay: 50, repeat: true, background: 'run' });
      });
      await run.browser.hide();
      const url = await waitUntil(() => run.evaluate(() => self.wokenBy), 'the worker');
      assert.equal(url, '/dist/clock-worker.js');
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
        'frame-timers.min.js': BUNDLE,
        'zone.js': run.browser.serve(readFileSync(ZONE), { type: 'text/javascript' }),
        'app.js': run.browser.serve(`(${app})()`, { type: 'text/javascript' }),
      };
      const seen = await run.html(code, files, async () => [await self.result, self.kinds]);
      assert.deepEqual(seen, ['app', ['timeout']]);
    },
  ],

  [
    'docs/handlers.md',
    ['autosave'],
    'the autosave saves a valid draft, and shows the errors of another',
    async (code, run) => {
      const check = async () => {
        await host.advance(5100);
        form.elements.title.value = '';
        await host.advance(5000);
        return {
          saved: callsOf('save').map(([draft, { signal }]) => [draft, signal.aborted]),
          shown: callsOf('showErrors').map(([errors]) =>
            errors.map(({ path, code }) => [path, code]),
          ),
        };
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), {
        saved: [[{ title: 'Notes', tags: ['a', 'b'] }, true]],
        shown: [[], [['title', 'invalid']]],
      });
    },
  ],
  [
    'docs/handlers.md',
    ['runSearch'],
    'the search waits for typing to stop, and aborts the one before',
    async (code, run) => {
      const check = async () => {
        for (const [text, ms] of [
          ['c', 200],
          ['cat', 400],
          ['cats', 400],
        ]) {
          form.elements.q.value = text;
          form.dispatchEvent(new Event('input'));
          await host.advance(ms);
        }
        return callsOf('search').map(([query, page, { signal }]) => [query, page, signal.aborted]);
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), [
        ['cat', 1, true],
        ['cats', 1, false],
      ]);
    },
  ],
  [
    'docs/handlers.md',
    ['supportsParameter'],
    'the custom resolver reads the stored theme',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        localStorage.setItem('theme', 'dark');
        await host.advance(10);
        return callsOf('setTheme');
      });
      assert.deepEqual(seen, [['dark']]);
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

  [
    'docs/playwright.md',
    ['useFrameTimers'],
    "the spec passes in Playwright's runner",
    async (code) => {
      assert.equal((await runInPlaywright(code, TOAST_APP)).expected, 1);
    },
  ],

  ...['README.md', 'docs/bundlers.md'].map((page) => [
    page,
    ['frame-timers/vite'],
    'Vite builds with this configuration, which installs with a grace',
    async (code) => {
      const project = await pluginProject();
      writeFileSync(path.join(project, 'manual.config.js'), code);
      const { output } = await vite.build({
        root: project,
        configFile: path.join(project, 'manual.config.js'),
        logLevel: 'silent',
        build: {
          write: false,
          rolldownOptions: { input: path.join(project, 'node_modules/thrower/index.js') },
        },
      });
      assert.match(output[0].code, /grace"?:\s*\d[^]*thrower/);
    },
  ]),

  [
    'docs/scopes.md',
    ['pointerenter'],
    'the toast waits under the pointer',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        const removals = [];
        for (const type of ['pointerenter', 'pointerleave']) {
          self.toast.dispatchEvent(new Event(type));
          await host.advance(5000);
          removals.push(callsOf('remove').length);
        }
        return removals;
      });
      assert.deepEqual(seen, [0, 1]);
    },
  ],
  [
    'docs/scopes.md',
    ['useEffect'],
    "the effect's timer and listener end with its component",
    async (code, run) => {
      const app = `${code}
        import { createElement } from 'react';
        import { flushSync } from 'react-dom';
        import { createRoot } from 'react-dom/client';
        self.root = createRoot(document.createElement('div'));
        flushSync(() => root.render(createElement(() => useRefresh(save))));`;
      const seen = await run.inVirtualTime(app, async () => {
        const calls = [];
        for (const act of [() => {}, () => self.root.unmount()]) {
          act();
          await host.advance(5000);
          dispatchEvent(new Event('online'));
          calls.push(callsOf('save').length);
        }
        return calls;
      });
      assert.deepEqual(seen, [2, 2]);
    },
  ],
  [
    'docs/scopes.md',
    ['setTimeoutProvider'],
    "TanStack Query's interval goes on while hidden",
    async (code, run) => {
      const seen = await run.inVirtualTime(
        `${code}timeoutManager.setInterval(save, 1000);`,
        async () => {
          host.hide();
          await host.advance(3000);
          return callsOf('save').length;
        },
      );
      assert.equal(seen, 3);
    },
  ],

  [
    'docs/testing.md',
    ['createRuntime'],
    'the assertions on a frozen timer hold in Node',
    async (code) => {
      assert.equal(await runInNode(`${code}\nconsole.log('done');`), 'done\n');
    },
  ],
  [
    'docs/testing.md',
    ['installVirtualTime'],
    'the unit test passes in Vitest',
    async (code) => {
      const project = await runnersProject();
      writeFileSync(path.join(project, 'manual.test.js'), code);
      const report = await tool(
        project,
        'vitest/vitest.mjs',
        'run',
        'manual.test',
        '--reporter=json',
      );
      assert.equal(JSON.parse(report).numPassedTests, 1);
    },
  ],
];
