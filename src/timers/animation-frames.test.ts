import assert from 'node:assert/strict';
import { createEnginePage } from '../test-support/engine.js';
import { animate, createPage } from '../test-support/page.js';

describe('animation frames', () => {
  it('share a timestamp in request order, and a nested request waits a frame', async () => {
    const page = createPage();
    const log = (name) => (timestamp) => page.log.push(`${name} ${Math.round(timestamp)}`);
    page.requestAnimationFrame((timestamp) => {
      log('a')(timestamp);
      page.requestAnimationFrame(log('nested'));
      page.block(5);
    });
    page.requestAnimationFrame(log('b'));
    await page.advance(50);
    assert.deepEqual(page.log, ['a 17', 'b 17', 'nested 33']);
  });

  it('can be cancelled from inside their frame', async () => {
    const page = createPage();
    page.requestAnimationFrame(() => page.cancelAnimationFrame(second));
    const second = page.requestAnimationFrame(page.mark('second'));
    page.requestAnimationFrame(page.mark('third'));
    await page.advance(50);
    assert.deepEqual(page.log, ['third']);
  });

  it('are not reached by the cancel of an earlier one whose request they reuse', async () => {
    const page = createPage();
    const old = [];
    for (let count = 0; count < 200; count++) old.push(page.requestAnimationFrame(() => {}));
    const observer = page.observeFrames(() => {
      observer.pause();
      for (let count = 0; count < 200; count++) {
        page.cancelAnimationFrame(page.requestAnimationFrame(page.mark('cancelled')));
      }
      for (let count = 0; count < 300; count++) page.requestAnimationFrame(page.mark(count));
      old.forEach((handle) => page.cancelAnimationFrame(handle));
      observer.stop();
    });
    await page.advance(100);
    assert.deepEqual(page.log, [...Array(300).keys()]);
  });

  it('give each step of an animation a handle and a record of its own', async () => {
    const page = createPage();
    const first = page.requestAnimationFrame(() => {
      const timeout = page.setTimeout(() => {}, 1000);
      const second = page.requestAnimationFrame(page.mark('second'));
      const third = page.requestAnimationFrame(page.mark('third'));
      page.cancelAnimationFrame(first);
      assert.notEqual(second, first);
      const handles = page.pending().map(({ handle }) => handle);
      assert.deepEqual(handles, [timeout, second, third]);
    });
    await page.advance(50);
    assert.deepEqual(page.log, ['second', 'third']);
  });

  it('keep to their own scope when one requests the next', async () => {
    const page = createPage();
    const [outer, inner] = [page.createScope({ label: 'outer' }), page.createScope()];
    outer.requestAnimationFrame(() => {
      page.requestAnimationFrame(() => {
        inner.requestAnimationFrame(page.mark('disposed'));
        page.requestAnimationFrame(page.mark('plain'));
        inner.dispose();
      });
      page.log.push(page.pending()[0].scope);
    });
    await page.advance(100);
    assert.deepEqual(page.log, [undefined, 'plain']);
  });

  it('never give way, however long they take', async () => {
    const page = createPage();
    page.requestAnimationFrame(() => page.block(40));
    page.requestAnimationFrame(page.mark('frame'));
    await page.advance(10);
    page.setTimeout(page.mark('timer'), 10);
    await page.advance(100);
    assert.deepEqual(page.log, ['frame', 'timer']);
  });

  it('cost no frame after the last one', async () => {
    const page = createPage();
    page.requestAnimationFrame(() => page.requestAnimationFrame(() => {}));
    await page.advance(1000);
    assert.deepEqual(page.browser.counts, { frame: 2, timer: 0, task: 0, idle: 0 });
  });
});

describe('animation frames on a mock of the native function', () => {
  /** The mock has no cancel. It calls back at once while `isPrompt` says so, and else in `flush`. */
  function createMockedPage(isPrompt = () => false) {
    const queue = [];
    const page = createEnginePage({}, (host) => {
      host.requestAnimationFrame = (callback) => {
        if (isPrompt()) callback(0);
        else queue.push(callback);
      };
    });
    const flush = () => queue.splice(0).forEach((callback) => callback(page.browser.time));
    return { ...page, flush };
  }

  it('run once a frame after their request has been sent again', async () => {
    const page = createMockedPage();
    animate(page, page.mark());
    page.hide();
    page.show();
    for (let frame = 0; frame < 3; frame++) {
      await page.advance(16);
      page.flush();
    }
    assert.deepEqual(page.times, [16, 32, 48]);
  });

  it('have different handles if one is requested before the call for another returns', () => {
    let requests = 0;
    const page = createMockedPage(() => requests++ === 0);
    const outer = page.requestAnimationFrame(() => page.requestAnimationFrame(page.mark('inner')));
    page.cancelAnimationFrame(outer);
    page.flush();
    assert.deepEqual(page.log, ['inner']);
  });
});
