import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { keepAwake } from '../index.js';
import { createPage } from '../test-support/page.js';
import { installVirtualTime } from '../testing/index.js';

function hiddenPage(options = {}) {
  const page = createPage({ background: 'pause', ...options });
  page.setInterval(page.mark(), 500);
  page.hide();
  return page;
}

describe('keepAwake', () => {
  for (const background of ['pause', 'freeze']) {
    it(`lifts ${background} to throttle until it is ended`, async () => {
      const page = hiddenPage({ background });
      const end = page.keepAwake();
      await page.advance(2000);
      end();
      await page.advance(5000);
      assert.deepEqual([page.times, page.browser.agenda.size], [[1000, 2000], 0]);
    });
  }

  it('gives the policy that fires most often, of the calls that overlap, however often one is ended', async () => {
    const page = hiddenPage();
    page.keepAwake();
    const end = page.keepAwake({ background: 'run' });
    await page.advance(1000);
    end();
    end();
    await page.advance(1000);
    assert.deepEqual(page.times, [500, 1000, 2000]);
  });

  it('never slows a page that runs, or touches a timer with its own policy', async () => {
    const page = hiddenPage({ background: 'run' });
    page.schedule(assert.fail, { delay: 100, background: 'pause' });
    page.keepAwake();
    await page.advance(1000);
    assert.deepEqual(page.times, [500, 1000]);
  });

  it('is ended by its signal, by disposal and with its runtime, and leaves no listener', async () => {
    const page = hiddenPage();
    const [aborted, unused] = [new AbortController(), new AbortController()];
    page.keepAwake({ signal: aborted.signal });
    aborted.abort();
    page.keepAwake({ signal: aborted.signal });
    page.keepAwake({ signal: unused.signal })[Symbol.dispose]();
    await page.advance(5000);
    page.keepAwake();
    page.dispose();
    page.setTimeout(page.mark(), 100);
    await page.advance(5000);
    assert.deepEqual([page.times, getEventListeners(unused.signal, 'abort')], [[], []]);
  });

  it('is named among the reasons for being awake', () => {
    const page = hiddenPage();
    page.keepAwake({ label: 'upload' });
    page.trace(({ awake }) => page.log.push(...awake));
    assert.deepEqual(page.log, ['keepAwake: upload']);
  });

  it("acts on the page's runtime, in virtual time too", async () => {
    const time = installVirtualTime();
    let ticks = 0;
    try {
      setInterval(() => ticks++, 100);
      time.hide();
      keepAwake({ background: 'run' });
      await time.advance(1000);
    } finally {
      time.restore();
    }
    assert.equal(ticks, 10);
  });

  it('refuses bad options', () => {
    const { keepAwake: onPage } = createPage();
    assert.throws(
      () => onPage({ background: 'pause' }),
      /background must be throttle \| run, not "pause"/,
    );
    assert.throws(() => onPage({ lable: '' }), /not "lable"/);
    assert.throws(
      () => keepAwake({ runtime: {} } as never),
      /runtime must be a runtime of frame-timers/,
    );
    assert.throws(() => keepAwake('run' as never), /options must be an object/);
  });
});
