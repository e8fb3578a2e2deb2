/* global it */
import assert from 'node:assert/strict';
import { PAGE_CASES, WORKER_CASES } from './scheduler/cases.js';
import { inEachEngine } from './support/index.js';

const SCRIPTS = ['/dist/frame-timers.min.js', '/dist/frame-timers-scheduler.min.js'];
const CASES = '/test-browser/scheduler/cases.js';
const CORE = `<script src="${SCRIPTS[0]}"></script>`;
const OURS = `${CORE}<script src="${SCRIPTS[1]}" data-globals=" ALL "></script>`;
/** A worker's script has no attributes, so there the engine's own scheduler is taken away. */
const OURS_IN_WORKER = `
  for (let owner = self; owner; owner = Object.getPrototypeOf(owner)) {
    for (const name of ['scheduler', 'Scheduler', 'TaskController', 'TaskSignal', 'TaskPriorityChangeEvent']) delete owner[name];
  }
  importScripts(...${JSON.stringify(SCRIPTS)});`;

inEachEngine('the scheduler', (browser) => {
  const open = (html) => browser.openHtml(`<!doctype html>${html}`);

  async function runInPage(side) {
    await open(side === 'ours' ? OURS : '');
    return browser.evaluate(async (url) => (await import(url)).runCases(), CASES);
  }

  function runInWorker(side) {
    const source = `${side === 'ours' ? OURS_IN_WORKER : ''}
      import('${CASES}').then(({ runCases }) => runCases()).then(postMessage);`;
    const start = (url) =>
      new Promise((resolve, reject) => {
        Object.assign(new Worker(url), { onmessage: ({ data }) => resolve(data), onerror: reject });
      });
    return browser.evaluate(start, browser.serve(source, { type: 'text/javascript' }));
  }

  it("has the draft's interfaces", async () => {
    function describeInterfaces() {
      const types = [
        self.Scheduler,
        self.TaskController,
        self.TaskSignal,
        self.TaskPriorityChangeEvent,
      ];
      const membersOf = (owner) =>
        Object.keys(owner)
          .filter((name) => name !== 'addEventListener')
          .sort();
      const { scheduler, Scheduler, TaskSignal } = self;
      return [
        ...types.map(
          (type) => `${type.name}/${type.length} ${membersOf(type)} ${membersOf(type.prototype)}`,
        ),
        `${scheduler instanceof Scheduler} ${scheduler} ${[scheduler.postTask, scheduler.yield, TaskSignal.any].map(({ length }) => length)}`,
      ];
    }
    for (const side of browser.name === 'chromium' ? ['', OURS] : [OURS]) {
      await open(side);
      assert.deepEqual(await browser.evaluate(describeInterfaces), [
        'Scheduler/0  postTask,yield',
        'TaskController/0  setPriority',
        'TaskSignal/0 any onprioritychange,priority',
        'TaskPriorityChangeEvent/2  previousPriority',
        'true [object Scheduler] 1,0,1',
      ]);
    }
  });

  it("follows a task signal of the engine's, or of another frame's", async () => {
    await open(
      `${OURS}<iframe src="${browser.serve(browser.name === 'webkit' ? OURS : '<p>')}"></iframe>`,
    );
    const seen = await browser.evaluate(async () => {
      const { scheduler, TaskSignal } = self;
      const foreign = new frames[0].TaskController({ priority: 'background' });
      const follower = TaskSignal.any([], { priority: foreign.signal });
      const log = [follower.priority];
      const tasks = [undefined, foreign.signal, follower].map((signal, index) =>
        scheduler.postTask(() => log.push(index), { signal }),
      );
      foreign.setPriority('user-blocking');
      await Promise.all(tasks);
      return [...log, follower.priority];
    });
    assert.deepEqual(seen, ['background', 1, 2, 0, 'user-blocking']);
  });

  for (const side of browser.name === 'webkit' ? ['ours'] : ['native', 'ours']) {
    for (const [place, cases, run] of [
      ['page', PAGE_CASES, runInPage],
      ['worker', WORKER_CASES, runInWorker],
    ]) {
      it(`follows the draft in a ${place}: ${side}`, async () => {
        const expected = cases.map(([title, result]) => [title, result[side] ?? result]);
        assert.deepEqual(await run(side), Object.fromEntries(expected));
      });
    }
  }

  it("keeps the engine's own, and is not put off by an element of that name", async () => {
    await open(`<p id="scheduler"></p>${CORE}<script src="${SCRIPTS[1]}"></script>`);
    const isNative = await browser.evaluate(() =>
      `${scheduler.postTask}`.includes('[native code]'),
    );
    assert.equal(isNative, browser.name !== 'webkit');
    assert.equal(await browser.evaluate(() => scheduler.postTask(() => 'ran')), 'ran');
  });

  it('says so when the core is not loaded, and installs nothing', async () => {
    await open(`<script>self.before = self.scheduler; onerror = (message) => (self.said = message)</script>
      <script src="${SCRIPTS[1]}" data-globals="all"></script>`);
    const [said, isSame] = await browser.evaluate(() => [
      self.said,
      self.before === self.scheduler,
    ]);
    assert.match(said, /load frame-timers.min.js before/);
    assert.equal(isSame, true);
  });

  it('runs nothing in a frame that is removed, and rejects what is posted there', async () => {
    await browser.openHtml(`<iframe src="${browser.serve(`<!doctype html>${OURS}`)}"></iframe>`);
    const seen = await browser.evaluate(async () => {
      const frame = document.querySelector('iframe');
      const inner = frame.contentWindow.scheduler;
      const seen = [];
      inner.postTask(() => seen.push('ran'));
      frame.remove();
      for (const promise of [inner.postTask(() => {}), inner.yield()]) {
        promise.catch(({ name }) => seen.push(name));
      }
      await new Promise((resolve) => setTimeout(resolve, 100));
      return seen;
    });
    assert.deepEqual(seen, ['NotSupportedError', 'NotSupportedError']);
  });

  it('combines signals where the engine has no AbortSignal.any', async () => {
    await open(`<script>delete AbortSignal.any</script>${OURS}`);
    const reasons = await browser.evaluate(() => {
      const controller = new TaskController();
      const early = TaskSignal.any([controller.signal]);
      controller.abort('why');
      return [early.reason, TaskSignal.any([controller.signal, AbortSignal.abort()]).reason];
    });
    assert.deepEqual(reasons, ['why', 'why']);
  });

  it('lets frames and timers through an endless job', async () => {
    await open(OURS);
    const seen = await browser.evaluate(async () => {
      const names = [];
      async function job() {
        requestAnimationFrame(() => names.push('frame'));
        setTimeout(() => names.push('timer'), 10);
        while (names.length < 2) await scheduler.yield();
      }
      await scheduler.postTask(job, { priority: 'user-blocking' });
      return names.sort();
    });
    assert.deepEqual(seen, ['frame', 'timer']);
  });
});
