/* global scheduler, TaskController */
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import FakeTimers from '@sinonjs/fake-timers';
import { getRuntime } from '../index.js';
import { useGlobals } from '../test-support/globals.js';
import { installVirtualTime } from '../testing/index.js';
import { installScheduler } from './index.js';
import { KEY } from '../install/installation.js';

const NAMES = ['scheduler', 'Scheduler', 'TaskController', 'TaskSignal', 'TaskPriorityChangeEvent'];
const withoutNames = () => Object.fromEntries(NAMES.map((name) => [name, undefined]));

function useScheduler() {
  const log = [];
  useGlobals(withoutNames);
  beforeEach(() => {
    // An earlier test may have left the page's runtime on a virtual host.
    delete globalThis[KEY];
    log.length = 0;
    installScheduler();
  });
  const mark = (name) => () => void log.push(name);
  return {
    log,
    post: (name, priority?, options?) => scheduler.postTask(mark(name), { priority, ...options }),
  };
}

describe('the scheduler, in virtual time', () => {
  const { log, post } = useScheduler();
  let time;
  beforeEach(() => (time = installVirtualTime({ background: 'pause' })));
  afterEach(() => time.restore());

  it('does not starve background tasks beside an animation that is always due', async () => {
    requestAnimationFrame(function frame() {
      requestAnimationFrame(frame);
      post('frame', 'user-blocking');
    });
    setInterval(() => time.block(20), 10);
    for (const name of 'abc') post(name, 'background');
    await time.advance(1000);
    assert.deepEqual(
      log.filter((name) => name !== 'frame'),
      ['a', 'b', 'c'],
    );
  });

  it('lets frames and timers through an endless job that yields', async () => {
    const controller = new TaskController();
    requestAnimationFrame(() => log.push('frame'));
    setTimeout(() => (log.push('timer'), controller.abort()), 50);
    const job = async () => {
      for (;;) await scheduler.yield(time.block(5));
    };
    const ended = assert.rejects(scheduler.postTask(job, controller), { name: 'AbortError' });
    await time.advance(200);
    await ended;
    assert.deepEqual(log, ['frame', 'timer']);
  });

  it('lets an urgent task whose delay is over pass a long job, and queued tasks', async () => {
    scheduler.postTask(() => log.push(time.now()), { priority: 'user-blocking', delay: 12 });
    scheduler.postTask(async () => {
      for (let step = 0; step < 10; step++) await scheduler.yield(time.block(5));
    });
    await time.advance(100);
    assert.deepEqual(log, [15]);
  });

  it("holds a delay under the page's policy, and runs a task with none", async () => {
    time.hide();
    post('delayed', 'user-blocking', { delay: 100 });
    post('plain', 'background');
    await time.advance(5000);
    assert.deepEqual(log, ['plain']);
    time.show();
    await time.advance(0);
    assert.deepEqual(log, ['plain', 'delayed']);
  });

  it('shows each task as pending, with its present priority, where no cancel function reaches it', async () => {
    const controller = new TaskController();
    scheduler.postTask(function index() {}, controller);
    post('delayed', 'user-blocking', { delay: 50 });
    scheduler.yield();
    controller.setPriority('background');
    const pending = getRuntime().pending();
    assert.deepEqual(
      pending.map(({ kind, label, name, timeLeft }) => [kind, label, name, timeLeft]),
      [
        ['immediate', 'background task', 'index', 0],
        ['timeout', 'user-blocking task', '', 50],
        ['immediate', 'user-visible task', 'yield', 0],
      ],
    );
    for (const { handle } of pending)
      [clearTimeout, clearImmediate].forEach((clear) => clear(handle));
    await time.runAll();
    assert.deepEqual([log, getRuntime().pending()], [['delayed'], []]);
  });

  it('leaves no listener or timer of a task that has run or was aborted', async () => {
    const [done, aborted] = [new TaskController(), new AbortController()];
    const tasks = [done, aborted].flatMap(({ signal }) =>
      [0, 0, 50].map((delay) => post('ran', undefined, { signal, delay })),
    );
    const settled = Promise.allSettled(tasks);
    aborted.abort();
    assert.equal(getRuntime().pending().length, 3);
    await time.advance(50);
    await settled;
    assert.deepEqual(
      [done, aborted].flatMap(({ signal }) => getEventListeners(signal, 'abort')),
      [],
    );
    assert.equal(log.length, 3);
  });

  it('rejects the tasks of a runtime that is disposed of, and takes new ones', async () => {
    const tasks = Promise.allSettled([
      post('a'),
      post('b', 'background'),
      post('c', undefined, { delay: 5 }),
    ]);
    getRuntime().dispose();
    await post('new');
    assert.deepEqual(
      [(await tasks).map(({ reason }) => reason.name), log],
      [Array(3).fill('AbortError'), ['new']],
    );
  });

  it('inherits through yields while a test only awaits', async () => {
    async function job() {
      for (const name of 'ab') {
        post(name);
        await scheduler.yield();
        log.push('job');
      }
    }
    await scheduler.postTask(job, { priority: 'background' });
    assert.deepEqual(log, ['a', 'job', 'b', 'job']);
  });

  it('leaves nothing in the way of real tasks once virtual time is restored', async () => {
    post('virtual', 'user-blocking');
    time.restore();
    await post('real');
    assert.deepEqual(log, ['real']);
  });
});

describe('the scheduler, outside a browser', () => {
  const { log, post } = useScheduler();

  it('keeps a task in line with immediates', async () => {
    const first = post('a');
    setImmediate(() => log.push('b'));
    await Promise.all([first, post('c')]);
    assert.deepEqual(log, ['a', 'b', 'c']);
  });

  it('keeps its order on real timers and under a fake clock, whose leftovers block nothing', async () => {
    const postAll = () =>
      ['background', 'user-visible', 'user-blocking'].map((name) => post(name[5], name));
    await Promise.all(postAll());
    const clock = FakeTimers.install({
      toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate'],
    });
    postAll();
    clock.runAll();
    post('left');
    clock.uninstall();
    await post('after');
    assert.deepEqual(log, [...'bvrbvr', 'after']);
  });
});

describe('installScheduler', () => {
  useGlobals(withoutNames);

  it("keeps a page's own scheduler, and adds only yield to an older engine's", async () => {
    const own = (globalThis.scheduler = { events: [] });
    installScheduler();
    assert.deepEqual(scheduler, { events: [] });
    own.postTask = assert.fail;
    installScheduler();
    assert.deepEqual([scheduler === own, await scheduler.yield()], [true, undefined]);
    installScheduler({ globals: 'all' });
    assert.equal(await scheduler.postTask(() => 1), 1);
  });

  it('refuses a bad option', () => {
    assert.throws(
      () => installScheduler({ globals: 'some' }),
      /globals must be missing \| all, not some/,
    );
    assert.throws(
      () => installScheduler({ global: 'all' }),
      /an option must be globals, not global/,
    );
  });
});
