/* global host, runtime, callsOf, form */
import assert from 'node:assert/strict';
import { waitUntil } from '../../test-browser/support/wait.js';
import {
  RECIPES,
  FORM,
  ON_A_PAUSED_PAGE,
  isInstalled,
  countPingsWhileHidden,
  watchToast,
} from './shared.js';

const readPolicy = () => (setTimeout(Object, 1000), FrameTimers.getRuntime().pending()[0].policy);

export default [
  [
    'docs/background.md',
    ['data-background="pause"'],
    "the script tag sets the page's policy",
    async (code, run) => {
      assert.equal(await run.html(code, {}, readPolicy), 'pause');
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'checkSession'],
    "the session counts another tab's activity, and ends after the computer slept",
    async (code, run) => {
      const virtualDate = '<script>Date.now = () => 1e12 + (self.host?.wallNow() ?? 0)</script>';
      const check = async () => {
        const minutes = (count) => count * 60_000;
        const signOuts = [];
        const look = () => signOuts.push(callsOf('signOut').length);
        host.hide();
        await host.advance(minutes(10));
        localStorage.setItem('activeAt', Date.now());
        await host.advance(minutes(10));
        look();
        host.sleepSystem(minutes(60));
        host.show();
        dispatchEvent(new Event('keydown'));
        await host.advance(1000);
        look();
        return signOuts;
      };
      assert.deepEqual(
        await run.inVirtualTime(ON_A_PAUSED_PAGE + code, check, virtualDate),
        [0, 1],
      );
    },
  ],
  [
    'docs/background.md',
    [RECIPES, 'flashing'],
    'the title flashes all the time that the tab is hidden, and is put back',
    async (code, run) => {
      const check = async () => {
        const titles = [];
        host.hide();
        await host.advance(180_000);
        while (titles.length < 3) titles.push(await host.advance(1000).then(() => document.title));
        document.dispatchEvent(new Event('visibilitychange'));
        await host.advance(1000);
        return [...titles, document.title];
      };
      const titles = await run.inVirtualTime(
        ON_A_PAUSED_PAGE + code,
        check,
        '<title>Inbox</title>',
      );
      assert.deepEqual(titles, ['New message', 'Inbox', 'New message', 'Inbox']);
    },
  ],
  [
    'README.md',
    ['data-requests'],
    'with no options, the script tag replaces the timers, under auto',
    async (code, run) => {
      const tag = code.replace(/data-requests=".*"/, '');
      assert.equal(await run.html(tag, {}, isInstalled), true);
      assert.equal(await run.evaluate(readPolicy), 'auto');
    },
  ],
  [
    'docs/background.md',
    ['data-sleep-threshold'],
    "React Native's design runs a near timer on the frame loop, and holds it while hidden",
    async (code, run) => {
      const frames = await run.html(code, {}, async () => {
        let frames = 0;
        FrameTimers.getRuntime().trace(({ type }) => (frames += type === 'frame'));
        await new Promise((resolve) => setTimeout(resolve, 500));
        return frames;
      });
      assert.ok(frames > 0);
      await run.browser.hide();
      const isHeld = () => (setTimeout(Object, 500), FrameTimers.getRuntime().pending()[0].held);
      assert.equal(await run.evaluate(isHeld), true);
    },
  ],
  [
    'docs/bundlers.md',
    ['install({'],
    'the import replaces the timers',
    async (code, run) => {
      assert.equal(await run.module(code, isInstalled), true);
    },
  ],
  [
    'README.md',
    ['toast.remove'],
    'a hidden tab keeps its toast, and renders once on return',
    async (code, run) => {
      assert.deepEqual(await run.inVirtualTime(code, watchToast), [0, 0, 1]);
      const renders = await run.inVirtualTime(code, async () => {
        host.hide();
        await host.advance(61_000);
        const whileHidden = callsOf('render').length;
        host.show();
        await host.advance(0);
        return [whileHidden, callsOf('render').length];
      });
      assert.deepEqual(renders, [0, 1]);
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
    [RECIPES, 'refreshToken'],
    'the token is refreshed within a second of waking',
    async (code, run) => {
      const seen = await run.inVirtualTime(ON_A_PAUSED_PAGE + code, async () => {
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
      assert.deepEqual(
        await run.inVirtualTime(ON_A_PAUSED_PAGE + code, check, FORM),
        [0, 0, 1, 1, 2, 2],
      );
    },
  ],
  [
    'docs/background.md',
    ['makeReport'],
    'the export runs on time in a hidden tab, and then lets a paused page sleep',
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
      const seen = await run.inVirtualTime(ON_A_PAUSED_PAGE + code, check, makeReport);
      assert.deepEqual(seen, [[['report']], []]);
    },
  ],
  [
    'docs/background.md',
    ['data-worker-url'],
    'the worker that the tag names wakes a hidden page',
    async (code, run) => {
      function watchWorkers() {
        self.Worker = class extends Worker {
          constructor(url) {
            super(url);
            this.addEventListener('message', () => (self.wokenBy = String(url)));
          }
        };
      }
      await run.html(`<script>(${watchWorkers})()</script>${code}`, {}, () => {
        FrameTimers.getRuntime().schedule(() => {}, { delay: 50, repeat: true, background: 'run' });
      });
      await run.browser.hide();
      const url = await waitUntil(() => run.evaluate(() => self.wokenBy), 'the worker');
      assert.equal(url, '/dist/clock-worker.js');
    },
  ],
];
