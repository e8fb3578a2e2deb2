import assert from 'node:assert/strict';
import { createRuntime } from '../index.js';
import {
  addIdlePeriods,
  addPaintWait,
  createEnginePage,
  exposeRequests,
} from '../test-support/engine.js';

/** Queues a task that is not ours, as a message or an event is. */
function postMessage(page, name) {
  const postedAt = page.browser.time;
  page.browser.agenda.add(
    () => postedAt,
    () => [page.mark(name)],
  );
}

describe('each timer is a task', () => {
  for (const name of ['setTimeout', 'setImmediate']) {
    it(`so ${name} runs after the microtasks of the task that called it`, async () => {
      const page = createEnginePage();
      page[name](page.mark('timer'));
      for (let depth = 0; depth < 50; depth++) await null;
      page.log.push('microtask');
      await page.advance(0);
      assert.deepEqual(page.log, ['microtask', 'timer']);
    });

    it(`so a message comes before a ${name} that a callback calls after posting it`, async () => {
      const page = createEnginePage();
      page[name](() => {
        postMessage(page, 'message');
        page[name](page.mark('timer'));
      });
      await page.advance(0);
      assert.deepEqual(page.log, ['message', 'timer']);
    });

    it(`so a later ${name} does not pass a message in an earlier one's task`, async () => {
      const page = createEnginePage();
      page[name](page.mark('first'));
      await null;
      postMessage(page, 'message');
      page[name](page.mark('second'));
      await page.advance(0);
      assert.deepEqual(page.log, ['first', 'message', 'second']);
    });
  }

  it('so none runs inside a dialog that a callback has opened', async () => {
    const page = createEnginePage();
    const { host } = page.browser;
    const { openTasks } = host;
    let deliverTask;
    host.openTasks = (step) => openTasks((deliverTask = step));
    page.setTimeout(() => {
      deliverTask('first');
      page.log.push('dialog closed');
    });
    page.setTimeout(page.mark('next'));
    await page.advance(0);
    assert.deepEqual(page.log, ['dialog closed', 'next']);
  });
});

describe('where a local task is cheaper than a message', () => {
  /** Five timers share a wake-up at 104 ms. */
  function createLocalPage(first = () => {}) {
    const sources = [];
    const page = createEnginePage({}, (host) => {
      const { openTasks } = host;
      const named = (name) => (step) =>
        openTasks((position) => {
          if (position === 'first') sources.push(name);
          return step(position);
        });
      host.openTasks = named('message');
      host.openLocalTasks = named('local');
    });
    page.setTimeout(() => first(page), 100);
    for (const delay of [101, 102, 103, 104]) page.setTimeout(page.mark(delay), delay);
    return { page, sources };
  }

  it('the rest of a batch runs in one', async () => {
    const { page, sources } = createLocalPage();
    await page.advance(200);
    assert.deepEqual([page.log, sources], [[101, 102, 103, 104], ['local']]);
  });

  for (const name of ['setImmediate', 'setTimeout']) {
    it(`a ${name} of the first callback gets a message`, async () => {
      const { page, sources } = createLocalPage((page) => page[name](page.mark('new')));
      await page.advance(200);
      assert.deepEqual(
        [page.log, sources],
        [
          [101, 102, 103, 104, 'new'],
          ['local', 'message'],
        ],
      );
    });
  }

  it('a timer that the first callback sets waits for a message, however soon it is due', async () => {
    const { page, sources } = createLocalPage((page) => {
      page.setTimeout(() => page.log.push(sources.at(-1)), 5);
      page.block(10);
    });
    await page.advance(200);
    assert.deepEqual(page.log, [101, 102, 103, 104, 'message']);
  });

  it('an immediate of its microtasks waits for a message', async () => {
    const { page, sources } = createLocalPage(async (page) => {
      await null;
      page.setImmediate(() => page.log.push(sources.at(-1)));
    });
    await page.advance(200);
    assert.deepEqual(page.log, [101, 102, 103, 104, 'message']);
  });

  it('a long batch gives way through messages', async () => {
    const { page, sources } = createLocalPage();
    for (let count = 0; count < 3; count++) page.setTimeout(() => page.block(5), 104);
    await page.advance(200);
    assert.deepEqual(sources, ['local', 'message', 'message']);
  });

  it('one that is lost loses no timer', async () => {
    const { page } = createLocalPage();
    page.browser.host.openLocalTasks = () => ({ requestTurn() {}, close() {} });
    await page.advance(200);
    assert.deepEqual(page.log, [101, 102, 103, 104]);
  });
});

describe('a lost wake-up', () => {
  function loseTasks({ browser: { host } }, ports) {
    const { openTasks } = host;
    host.openTasks = (step) => (ports-- > 0 ? { requestTurn() {}, close() {} } : openTasks(step));
  }

  for (const [what, ports, times] of [
    ['one port is closed', 1, [40, 40, 40]],
    ['no task ever comes', Infinity, [40, 80, 120]],
  ]) {
    it(`loses no callback and keeps the order when ${what}`, async () => {
      const page = createEnginePage();
      loseTasks(page, ports);
      page.setImmediate(page.mark('a'));
      page.setTimeout(page.mark('b'));
      page.setTimeout(page.mark('c'), 10);
      await page.advance(1000);
      assert.deepEqual([page.log, page.times], [['a', 'b', 'c'], times]);
      assert.equal(page.browser.agenda.size, 0);
    });
  }

  it('lets no awaited chain of short timeouts escape the pause when tasks come late', async () => {
    const page = createEnginePage({ background: 'pause' });
    const { host } = page.browser;
    const { openTasks } = host;
    host.openTasks = (step) => {
      const source = openTasks(step);
      let cancel;
      return {
        requestTurn: (count) => void (cancel = host.setTimer(() => source.requestTurn(count), 60)),
        close: () => (cancel?.(), source.close()),
      };
    };
    // Hidden by hand, so that the browser does not throttle the timers that make tasks late.
    page.enterBackground();
    void (async () => {
      for (;;) page.log.push(await new Promise((resolve) => page.setTimeout(resolve)));
    })();
    await page.advance(10_000);
    assert.equal(page.log.length, 6);
  });

  it('is not put off by a stream of new timers', async () => {
    const page = createEnginePage();
    loseTasks(page, 1);
    page.setImmediate(page.mark());
    for (let count = 0; count < 10; count++) {
      await page.advance(10);
      page.setTimeout(() => {}, 1000);
    }
    assert.deepEqual(page.times, [40]);
  });

  for (const [calledAt, expected] of [
    [20, [100, 520]],
    [300, [300, 800]],
  ]) {
    it(`of the native timer is made good by a timer that is set at ${calledAt} ms`, async () => {
      const page = createEnginePage();
      const clearNatives = exposeRequests(page.browser.host, 'setTimer');
      const runtime = createRuntime({ host: page.browser.host });
      runtime.setTimeout(page.mark(), 100);
      await page.advance(10);
      clearNatives();
      await page.advance(calledAt - 10);
      runtime.setTimeout(page.mark(), 500);
      await page.advance(1000);
      assert.deepEqual(page.times, expected);
    });
  }

  for (const [what, revive] of [
    ['the next frame', (page) => page.requestAnimationFrame(() => {})],
    ['the next wake-up', (page) => page.setTimeout(() => {}, 10)],
  ]) {
    it(`of a frame request is made good, once, after ${what}`, async () => {
      const page = createEnginePage();
      const clearNatives = exposeRequests(page.browser.host, 'requestFrame');
      page.requestAnimationFrame(page.mark('a'));
      page.requestAnimationFrame(page.mark('b'));
      clearNatives();
      await page.advance(200);
      revive(page);
      await page.advance(200);
      assert.deepEqual(page.log, ['a', 'b']);
    });
  }

  it('is not suspected at every wake-up, where frames have stopped', async () => {
    let requests = 0;
    const page = createEnginePage({}, (host) => (host.requestFrame = () => (requests++, () => {})));
    page.setInterval(() => page.requestAnimationFrame(() => {}), 20);
    await page.advance(2000);
    assert.ok(requests < 300, `100 callbacks made ${requests} requests.`);
  });

  it('of its frame request does not end the lock of an interval', async () => {
    const page = createEnginePage();
    const clearNatives = exposeRequests(page.browser.host, 'requestFrame');
    page.setInterval(page.mark(), 16);
    await page.advance(105);
    clearNatives();
    await page.advance(400);
    page.log.length = page.browser.counts.frames = 0;
    await page.advance(1000);
    assert.deepEqual([page.log.length, page.browser.counts.frames], [60, 60]);
  });

  it("of the engine's idle callback is made good by the next timer", async () => {
    const page = createEnginePage();
    const engine = addIdlePeriods(page.browser, 20);
    const clearNatives = exposeRequests(page.browser.host, 'requestIdle');
    engine.isBusy = true;
    page.requestIdleCallback(page.mark());
    await page.advance(10);
    clearNatives();
    engine.isBusy = false;
    page.setTimeout(() => {}, 5000);
    await page.advance(100);
    assert.deepEqual(page.times, [10]);
  });
});

describe('where a message can pass a paint, a timeout that its own task outlasts', () => {
  /** As in WebKit, the paint waits among the native timers, and messages go first. */
  function createBusyPage() {
    let loseRings;
    const page = createEnginePage({}, (host) => {
      const { setTimer } = host;
      host.setTimer = (callback, delay) => setTimer(callback, Math.max(delay, 1));
      addPaintWait(host);
      loseRings = exposeRequests(host, 'setTimer');
    });
    function work(...delays) {
      for (const delay of delays) page.setTimeout(page.mark(delay), delay);
      page.browser.time += 25;
      page.browser.host.setTimer(page.mark('paint'), 0);
    }
    return { page, work, loseRings };
  }

  for (const place of ['an event', 'setImmediate', 'setTimeout']) {
    it(`comes after the paint when it is set from ${place}`, async () => {
      const { page, work } = createBusyPage();
      if (place === 'an event') work(10);
      else page[place](() => work(10), 50);
      await page.advance(100);
      assert.deepEqual(page.log, ['paint', 10]);
    });
  }

  it('lets no message in between it and another that is due', async () => {
    const { page, work } = createBusyPage();
    page.setTimeout(() => postMessage(page, 'message'), 5);
    work(20);
    await page.advance(100);
    assert.deepEqual(page.log, ['paint', 20, 'message']);
  });

  for (const name of ['setTimeout', 'setImmediate']) {
    it(`neither holds up an earlier ${name}, nor passes the paint in its task`, async () => {
      const { page, work } = createBusyPage();
      page[name](page.mark('soon'));
      work(10);
      await page.advance(100);
      assert.deepEqual(page.log, ['soon', 'paint', 10]);
    });

    it(`stays ahead of a later ${name}, and behind the paint`, async () => {
      const { page, work } = createBusyPage();
      work(10);
      page[name](page.mark('soon'));
      await page.advance(100);
      assert.deepEqual(page.log, ['paint', 10, 'soon']);
    });
  }

  it('comes after the paint when it falls due while a message is under way', async () => {
    const { page, work } = createBusyPage();
    work(26);
    await null;
    await null;
    page.browser.time += 1;
    await page.advance(100);
    assert.deepEqual(page.log, ['paint', 26]);
  });

  it('needs no second wake-up if it has outlasted one', async () => {
    const { page } = createBusyPage();
    page.setTimeout(() => {
      page.block(25);
      page.setImmediate(page.mark('immediate'));
    }, 10);
    page.setTimeout(page.mark('old'), 30);
    await page.advance(100);
    assert.deepEqual(page.log, ['old', 'immediate']);
    assert.deepEqual(page.times, [35, 35]);
  });

  it('runs although a stream of timer calls loses every wake-up', async () => {
    const { page, work, loseRings } = createBusyPage();
    work(10);
    for (let ms = 0; ms < 50; ms++) {
      page.setTimeout(() => {}, 60_000);
      await page.advance(0);
      loseRings();
      await page.advance(1);
    }
    assert.deepEqual(page.log, [10]);
  });
});
