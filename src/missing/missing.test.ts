import assert from 'node:assert/strict';
import { createIdleCallbacks } from './idle-callbacks.js';
import { createImmediates } from './immediates.js';

/** A page in virtual time: one list of tasks, run by time and then by age. */
function createPage({ frame = 16, hasChannel = true } = {}) {
  const tasks = new Map();
  const page = { time: 0, isVisible: true, drawsFrames: true, log: [], errors: [], listeners: [] };
  let lastId = 0;
  const add = (kind, at, run) => (tasks.set(++lastId, { kind, at, run }), lastId);
  const cancel = (id) => void tasks.delete(id);

  class Channel {
    port1 = {};
    port2 = {
      postMessage: (data) => add('message', page.time, () => this.port1.onmessage({ data })),
    };
  }
  const platform = {
    MessageChannel: hasChannel ? Channel : undefined,
    addEventListener: (type, listener) => page.listeners.push(listener),
    setTimeout: (callback, delay = 0) => add('timeout', page.time + (delay | 0), callback),
    clearTimeout: cancel,
    requestAnimationFrame(callback) {
      const at = page.drawsFrames ? (Math.floor(page.time / frame) + 1) * frame : Infinity;
      return add('frame', at, () => page.isVisible && callback(at));
    },
    cancelAnimationFrame: cancel,
    hasFrames: () => page.isVisible,
    now: () => page.time,
  };
  const immediates = createImmediates(platform);

  return Object.assign(
    page,
    platform,
    immediates,
    createIdleCallbacks({ ...platform, ...immediates }),
    {
      note: (entry) => () => page.log.push(entry),
      waitingFor: () => [...tasks.values()].map(({ kind }) => kind),
      dropMessages: () => tasks.forEach(({ kind }, id) => kind === 'message' && cancel(id)),
      advance(ms) {
        const end = page.time + ms;
        for (;;) {
          const [id, task] = [...tasks].sort(([, a], [, b]) => a.at - b.at)[0] ?? [];
          if (!task || task.at > end || page.time > end) break;
          cancel(id);
          page.time = Math.max(page.time, task.at);
          try {
            task.run();
          } catch (error) {
            page.errors.push(error.message);
          }
        }
        page.time = Math.max(page.time, end);
      },
    },
  );
}

function fail() {
  throw new Error('thrown');
}

/** Asks again from each call, and logs when it was called and how long it was given. */
function loop(page) {
  page.requestIdleCallback((deadline) => {
    page.log.push([page.time, deadline.timeRemaining()]);
    loop(page);
  });
}

function keepBusy(page) {
  page.setTimeout(() => {
    keepBusy(page);
    page.time += 6;
  });
}

describe('the immediates of frame-timers/missing', () => {
  for (const hasChannel of [true, false]) {
    it(`run in order, with their arguments, ${hasChannel ? 'with' : 'without'} a MessageChannel`, () => {
      const page = createPage({ hasChannel });
      page.setImmediate(() => page.setImmediate(page.note('last')));
      page.setImmediate((...args) => page.log.push(args), 1, 2);
      page.advance(0);
      assert.deepEqual([page.log, page.hasImmediates()], [[[1, 2], 'last'], false]);
    });
  }

  it('can be cleared, and the next one keeps its place among other tasks', () => {
    const page = createPage();
    const handle = page.setImmediate(page.note('cleared'));
    page.setTimeout(page.note('task'));
    page.setImmediate(page.note('kept'));
    page.clearImmediate(String(handle));
    page.clearImmediate();
    page.advance(0);
    assert.deepEqual(page.log, ['task', 'kept']);
  });

  it('report a throw once, and go on', () => {
    const page = createPage();
    page.setImmediate(fail);
    page.setImmediate(page.note('next'));
    page.advance(0);
    assert.deepEqual([page.errors, page.log], [['thrown'], ['next']]);
  });

  it('refuse a callback that is no function', () => {
    assert.throws(
      () => createPage().setImmediate('code'),
      /^TypeError.*setImmediate needs a function/,
    );
  });

  for (const isDropped of [true, false]) {
    it(`run once and in order when a cached page's messages were ${isDropped ? 'dropped' : 'kept'}`, () => {
      const page = createPage();
      page.addEventListener('pageshow', () => page.setImmediate(page.note('on return')));
      page.setImmediate(page.note('first'));
      page.setImmediate(page.note('second'));
      if (isDropped) page.dropMessages();
      page.listeners.forEach((listener) => listener());
      page.advance(0);
      assert.deepEqual(page.log, ['first', 'second', 'on return']);
    });
  }
});

describe('the idle callbacks of frame-timers/missing', () => {
  it('run oldest first, and one that asks again waits for the next period', () => {
    const page = createPage();
    const stamp = (name) => page.log.push(`${name} ${page.time}`);
    page.requestIdleCallback(
      () => (stamp('first'), page.requestIdleCallback(() => stamp('again'))),
    );
    page.requestIdleCallback(() => stamp('second'));
    page.advance(100);
    assert.deepEqual(page.log, ['first 16', 'second 16', 'again 32']);
  });

  it('give no new callback the place of a cancelled one in the present period', () => {
    const page = createPage();
    page.requestIdleCallback(() => (page.cancelIdleCallback(handle), loop(page)));
    const handle = page.requestIdleCallback(fail);
    page.advance(32);
    assert.deepEqual([page.log, page.errors], [[[32, 15]], []]);
  });

  for (const frame of [8, 16, 33]) {
    it(`get a period that ends before the next frame, with frames of ${frame} ms`, () => {
      const page = createPage({ frame });
      loop(page);
      page.advance(frame * 3);
      assert.deepEqual(
        page.log,
        [1, 2, 3].map((n) => [n * frame, Math.min(frame, 16) - 1]),
      );
    });
  }

  it('wait for the next period when one has used up its time', () => {
    const page = createPage();
    page.requestIdleCallback((deadline) => {
      page.time += deadline.timeRemaining() + 0.5;
      page.log.push(deadline.timeRemaining());
    });
    loop(page);
    page.advance(32);
    assert.deepEqual(page.log, [0, [32, 15]]);
  });

  it('get periods of 50 ms with no frames in a hidden page', () => {
    const page = createPage();
    page.isVisible = false;
    loop(page);
    page.advance(60);
    assert.deepEqual(
      [page.log, page.waitingFor()],
      [
        [
          [1, 50],
          [51, 50],
        ],
        ['timeout'],
      ],
    );
  });

  it('run if the page is hidden while they wait for a frame', () => {
    const page = createPage();
    loop(page);
    page.isVisible = false;
    page.advance(100);
    assert.deepEqual(page.log, [[100, 50]]);
  });

  it('get short periods on a visible page that draws no frames', () => {
    const page = createPage();
    page.drawsFrames = false;
    loop(page);
    page.advance(200);
    assert.deepEqual(page.log, [
      [100, 8],
      [200, 8],
    ]);
  });

  it('wait while immediates are pending', () => {
    const page = createPage();
    page.requestIdleCallback(() => page.setImmediate(page.note('immediate')));
    page.requestIdleCallback(page.note('idle'));
    page.advance(50);
    assert.deepEqual(page.log, ['immediate', 'idle']);
  });

  it('wait on a busy page, until a timeout forces one with no time remaining', () => {
    const page = createPage();
    keepBusy(page);
    for (const timeout of [undefined, 0, 2 ** 31, -1]) page.requestIdleCallback(fail, { timeout });
    page.requestIdleCallback(
      (deadline) => page.log.push([page.time, deadline.didTimeout, deadline.timeRemaining()]),
      { timeout: 65 },
    );
    page.advance(500);
    assert.deepEqual([page.log, page.errors], [[[72, true, 0]], []]);
  });

  it('leave no frame or timeout once the last has run or been cancelled', () => {
    const page = createPage();
    page.requestIdleCallback(page.note('ran'), { timeout: 1000 });
    page.advance(16);
    assert.deepEqual([page.log, page.waitingFor()], [['ran'], []]);
    page.cancelIdleCallback(page.requestIdleCallback(fail, { timeout: 1000 }));
    assert.deepEqual(page.waitingFor(), []);
  });

  it('report a throw once, and go on', () => {
    const page = createPage();
    page.requestIdleCallback(fail, { timeout: 20 });
    page.requestIdleCallback(page.note('next'));
    page.advance(100);
    assert.deepEqual([page.errors, page.log], [['thrown'], ['next']]);
  });

  it('refuse bad arguments, and keep nothing of the call', () => {
    const page = createPage();
    for (const args of [[], ['code'], [fail, 100], [fail, { timeout: 1n }]]) {
      assert.throws(() => page.requestIdleCallback(...args), TypeError);
    }
    assert.throws(() => page.cancelIdleCallback(), /^TypeError.*needs a handle/);
    assert.deepEqual(page.waitingFor(), []);
  });
});
