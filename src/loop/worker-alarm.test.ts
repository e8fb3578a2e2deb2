import assert from 'node:assert/strict';
import { captureConsole, createPage } from '../test-support/page.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

function createRunPage(options = {}) {
  const browser = createVirtualBrowser();
  const { openWorkerClock } = browser.host;
  const workers = [];
  browser.host.openWorkerClock = (url, onRing, fail) => {
    const clock = openWorkerClock(url, onRing, fail);
    workers.push({ url, fail, die: clock.close });
    return clock;
  };
  return { ...createPage({ background: 'run', ...options }, browser), workers };
}

describe('the worker of the run policy', () => {
  it('starts only once a hidden page has a timer for it, and only once', async () => {
    const page = createRunPage({ background: 'throttle', workerUrl: '/clock.js' });
    page.setInterval(() => {}, 100);
    page.hide();
    await page.advance(100);
    page.show();
    page.schedule(() => {}, { delay: 100, repeat: true, background: 'run' });
    page.enterBackground();
    await page.advance(100);
    assert.equal(page.workers.length, 0);
    for (const change of [page.hide, page.show, page.hide]) {
      change();
      await page.advance(300);
    }
    assert.deepEqual(
      page.workers.map(({ url }) => url),
      ['/clock.js'],
    );
  });

  it('holds no deadline once its timer is cleared', async () => {
    const page = createRunPage();
    const handle = page.setTimeout(() => {}, 5000);
    page.hide();
    await page.advance(10);
    page.clearTimeout(handle);
    await page.advance(0);
    assert.equal(page.browser.agenda.size, 0);
  });

  it('gives way to throttle, with one warning, when it is refused', async () => {
    const page = createRunPage();
    page.browser.host.openWorkerClock = () => assert.fail('refused by policy');
    page.setInterval(page.mark(), 300);
    const warnings = await captureConsole('warn', async () => {
      page.hide();
      await page.advance(3000);
    });
    assert.deepEqual(page.times, [1000, 2000, 3000]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /refused by policy.*workerUrl/);
  });

  for (const [how, end, warningCount] of [
    ['fails', (worker) => worker.fail('it crashed'), 1],
    ['dies in silence', (worker) => worker.die(), 0],
  ]) {
    it(`loses no timer when it ${how}`, async () => {
      const page = createRunPage();
      page.setTimeout(page.mark(), 100);
      page.setTimeout(page.mark(), 500);
      page.hide();
      await page.advance(200);
      const warnings = await captureConsole('warn', async () => {
        end(page.workers[0]);
        await page.advance(3000);
      });
      assert.deepEqual([page.times, warnings.length], [[100, 1000], warningCount]);
    });
  }
});
