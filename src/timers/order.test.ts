import assert from 'node:assert/strict';
import { createEnginePage } from '../test-support/engine.js';
import { createPage } from '../test-support/page.js';

describe('timers on native timers and in the queue together', () => {
  it('are not brought forward by an interval that rings sooner after a late tick', async () => {
    const page = createEnginePage();
    page.setInterval(() => {}, 100);
    page.schedule(page.mark(), { delay: 240, tolerance: 0.01 });
    page.block(150);
    await page.advance(150);
    assert.deepEqual(page.times, [241]);
  });

  it('keep their order when the page is hidden, and the first leaves the queue', async () => {
    const page = createEnginePage();
    page.schedule(page.mark('first'), { delay: 200, tolerance: 0.1 });
    page.setTimeout(page.mark('second'), 200);
    page.hide();
    await page.advance(1000);
    assert.deepEqual(page.log, ['first', 'second']);
  });

  for (const options of [{ background: 'throttle' }, { background: 'pause', grace: 5000 }]) {
    it(`do not pass a short timeout in a hidden page, under ${options.background}`, async () => {
      const page = createEnginePage(options);
      page.hide();
      page.setTimeout(page.mark('short'), 2);
      page.setTimeout(page.mark('long'), 10);
      page.block(20);
      await page.advance(1000);
      assert.deepEqual(page.log, ['short', 'long']);
    });
  }

  it('keep their order when a change of settings finds one of them overdue in the queue', async () => {
    const page = createEnginePage();
    const scope = page.createScope();
    page.schedule(() => {}, { delay: 17, tolerance: 1 });
    page.setTimeout(scope.resume, 18);
    scope.setTimeout(page.mark('first'), 18);
    page.setTimeout(page.mark('second'), 18);
    page.schedule(() => {}, { delay: 20, tolerance: 1 });
    await page.advance(100);
    assert.deepEqual(page.log, ['first', 'second']);
  });

  it('keep their turn when a callback changes a setting, on a hidden page', async () => {
    const page = createPage();
    page.hide();
    page.setTimeout(() => page.keepAwake()(), 20);
    page.setTimeout(page.mark('first'), 30);
    page.createScope({ background: 'throttle' }).setTimeout(page.mark('second'), 40);
    page.schedule(() => {}, { delay: 10, background: 'throttle' });
    page.schedule(() => {}, { delay: 15, background: 'throttle' });
    await page.advance(1000);
    assert.deepEqual(page.log, ['first', 'second']);
  });

  it('keep their order when the page is hidden with both overdue', async () => {
    const page = createEnginePage({ tolerance: 0.1 });
    for (const delay of [1, 17]) page.setTimeout(page.mark(delay), delay);
    page.block(400);
    page.hide();
    await page.advance(2000);
    assert.deepEqual(page.log, [1, 17]);
  });

  it('keep their order when they fall due during a look at the wall clock', async () => {
    const page = createEnginePage();
    page.schedule(page.mark('first'), { delay: 910, clock: 'wall' });
    page.schedule(page.mark('second'), { delay: 910, clock: 'wall' });
    // This task comes between the looks for the two.
    await page.advance(1);
    page.browser.host.setTimeout(() => page.block(20), 900);
    await page.advance(1000);
    assert.deepEqual(page.log, ['first', 'second']);
  });

  it('keep their order when an interval rings sooner after a late tick, and both are overdue', async () => {
    const page = createEnginePage();
    page.setInterval(() => {}, 100);
    page.setTimeout(page.mark('first'), 220);
    page.schedule(page.mark('second'), { delay: 230, tolerance: 0.01 });
    page.block(150);
    await page.advance(1);
    page.block(150);
    await page.advance(10);
    assert.deepEqual(page.log, ['first', 'second']);
  });

  it('keep their turn when they are reviewed while they are due', async () => {
    const page = createEnginePage({ background: 'throttle' });
    const step = (name) => {
      page.log.push(name);
      if (name === 'start') page.setTimeout(step, 10, 'a');
      if (name === 'start') page.setTimeout(step, 20, 'b');
      if (name === 'start') page.setTimeout(page.mark('c'), 20);
      if (name === 'a') page.setTimeout(step, 10, 'd');
    };
    page.hide();
    page.setTimeout(step, 10, 'start');
    await page.advance(3000);
    assert.deepEqual(page.log, ['start', 'a', 'b', 'c', 'd']);
  });

  it('keep their order when they were set at different times in a paused scope', async () => {
    const page = createEnginePage();
    const scope = page.createScope();
    const names = [...'abcdefghijklmnop'];
    scope.pause();
    for (const name of names) {
      await page.advance(7.7);
      scope.setTimeout(page.mark(name), 200);
    }
    scope.resume();
    await page.advance(300);
    assert.deepEqual(page.log, names);
  });

  it('know the next tick of an interval that was once late, in a background entered by hand', async () => {
    const page = createEnginePage();
    page.setInterval(() => {}, 100);
    page.block(150);
    await page.advance(0);
    page.enterBackground();
    await page.advance(260);
    assert.equal(page.pending()[0].timeLeft, 90);
  });
});
