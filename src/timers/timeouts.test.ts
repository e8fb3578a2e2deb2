import assert from 'node:assert/strict';
import { createPage } from '../test-support/page.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

describe('timeouts', () => {
  it('run by deadline, then by creation', async () => {
    const page = createPage();
    for (const [name, delay] of Object.entries({ e: 200, c: 10, a: 0, d: 10, b: 3, f: 200 })) {
      page.setTimeout(page.mark(name), delay);
    }
    await page.advance(300);
    assert.equal(page.log.join(''), 'abcdef');
  });

  it('get their extra arguments, and the global object as `this`', async () => {
    const page = createPage();
    function callback(...args) {
      page.log.push(this === globalThis, args);
    }
    page.setTimeout(callback, 0, 'a', 2);
    await page.advance(0);
    assert.deepEqual(page.log, [true, ['a', 2]]);
  });

  it('convert the delay as a Web IDL long', async () => {
    const page = createPage();
    for (const delay of [-5, NaN, 2 ** 31, Infinity, '100', 200.9, 2 ** 32 + 300]) {
      page.setTimeout(page.mark(), delay);
    }
    await page.advance(1000);
    assert.deepEqual(page.times, [0, 0, 0, 0, 100, 200, 300]);
  });

  it('count from the call, not from the start of the task', async () => {
    const page = createPage();
    page.setTimeout(() => {
      page.block(30);
      page.setTimeout(page.mark(), 100);
    });
    await page.advance(200);
    assert.deepEqual(page.times, [130]);
  });

  it("let one callback's microtasks finish before the next starts", async () => {
    const page = createPage();
    page.setTimeout(async () => {
      for (let depth = 0; depth < 50; depth++) await null;
      page.log.push('microtask');
    }, 10);
    page.setTimeout(page.mark('next'), 10);
    await page.advance(20);
    assert.deepEqual(page.log, ['microtask', 'next']);
  });

  for (const delay of [0, 10, 100]) {
    it(`go on after a throw, at a delay of ${delay} ms`, async () => {
      const page = createPage();
      const errors = page.collectErrors();
      const error = new Error('boom');
      page.setTimeout(() => {
        throw error;
      }, delay);
      page.setTimeout(page.mark('next'), delay);
      await page.advance(200);
      assert.deepEqual([errors, page.log], [[error], ['next']]);
    });
  }

  it('can be cancelled from inside their own batch', async () => {
    const page = createPage();
    page.setTimeout(() => page.clearInterval(second), 10);
    const second = page.setTimeout(page.mark('second'), 10);
    page.setTimeout(page.mark('third'), 10);
    await page.advance(50);
    assert.deepEqual(page.log, ['third']);
  });

  it('are clamped to 4 ms once nested past five levels', async () => {
    const page = createPage();
    page.setTimeout(function again() {
      page.mark()();
      page.setTimeout(again);
    });
    await page.advance(12);
    assert.deepEqual(page.times, [0, 0, 0, 0, 0, 0, 4, 8, 12]);
  });

  it('are clamped in an `await` chain too, and not after it', async () => {
    const page = createPage();
    (async () => {
      for (let count = 0; count < 8; count++) await new Promise((done) => page.setTimeout(done));
      page.mark()();
    })();
    await page.advance(20);
    page.setTimeout(page.mark());
    await page.advance(0);
    assert.deepEqual(page.times, [8, 20]);
  });

  it('run a short one after the frame that set it, never in a frame', async () => {
    const page = createPage();
    page.requestAnimationFrame(() => page.setTimeout(page.mark('short')));
    page.requestAnimationFrame(page.mark('frame'));
    await page.advance(20);
    assert.deepEqual(page.log, ['frame', 'short']);
  });

  it('run a string handler through the host, under a handle that cancels it', async () => {
    const page = createPage();
    globalThis.ranScripts = [];
    page.setTimeout('ranScripts.push("kept")', 10);
    page.clearTimeout(page.setTimeout('ranScripts.push("cleared")', 10));
    await page.advance(20);
    assert.deepEqual(globalThis.ranScripts, ['kept']);
    delete globalThis.ranScripts;
  });
});

describe('under an earlier wrapper that passes on only a callback and a delay', () => {
  it('timeouts and intervals fire, with their arguments', async () => {
    const browser = createVirtualBrowser();
    for (const name of ['setTimeout', 'setInterval']) {
      const native = browser.host[name];
      browser.host[name] = (callback, delay) => native(callback, delay);
    }
    const page = createPage({}, browser);
    page.setTimeout((word) => page.log.push(word), 10, 'timeout');
    page.setInterval((word) => page.log.push(word), 100, 'tick');
    await page.advance(250);
    assert.deepEqual(page.log, ['timeout', 'tick', 'tick']);
  });
});
