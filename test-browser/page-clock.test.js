/* global describe, it, before, after, log */
import assert from 'node:assert/strict';
import { pageWith } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const AUTO = `<script type="module">import '/dist/auto.js'</script>`;

/** Each runs in the page, and logs what runs at which fake time. */
const PROGRAMS = {
  'intervals that share their deadlines'(note) {
    for (const name of ['a', 'b']) setInterval(note(name), 100);
  },
  'intervals of a frame and less'(note) {
    const handles = [setInterval(note('frame'), 16), setInterval(note('fast'), 3)];
    setTimeout(() => handles.forEach(clearInterval), 100);
  },
  'a chain of zero-delay timeouts'(note) {
    setTimeout(function link() {
      note('link')();
      if (log.length < 12) setTimeout(link);
    });
  },
  'animation frames'(note) {
    requestAnimationFrame(function frame() {
      note('frame')();
      if (log.length < 5) requestAnimationFrame(frame);
    });
  },
  'an idle callback that loops on its deadline'(note) {
    requestIdleCallback((deadline) => {
      while (deadline.timeRemaining() > 0);
      note('idle')();
    });
  },
  'a throw in the second of two timers with one deadline'(note) {
    setTimeout(note('first'), 100);
    setTimeout(() => JSON.parse('{'), 100);
    setTimeout(note('third'), 200);
  },
};

inEachEngine("an app that imports auto, under Playwright's clock and no helper,", (browser) => {
  // Playwright cannot drive WebKitGTK.
  if (browser.name === 'webkit') return;

  let context;
  let page;
  const open = (markup) => page.goto(browser.origin + browser.serve(pageWith(markup)));

  before('open a page in a context of its own', async function () {
    this.timeout(60_000);
    context = await (await browser.playwrightPage()).context().browser().newContext();
    page = await context.newPage();
  });
  after(() => context.close());

  async function record(program) {
    // A clock that was paused before the page loaded still runs what is due, once.
    await page.clock.pauseAt(await page.evaluate(() => Date.now() + 100_000));
    // Its frames come on multiples of 16 ms.
    await page.clock.runFor(await page.evaluate(() => 16 - (performance.now() % 16)));
    await page.evaluate(`{
      const start = Date.now();
      Object.values({ ${program} })[0]((name) => () => log.push(name + ' ' + (Date.now() - start)));
    }`);
    await page.waitForTimeout(60);
    const whilePaused = await page.evaluate(() => log.length);
    const rejects = await page.clock.runFor(1000).then(
      () => false,
      () => true,
    );
    return { whilePaused, rejects, log: await page.evaluate(() => log) };
  }

  it('gets every tick from a clock that comes after it', async () => {
    await open(AUTO);
    await page.clock.install();
    assert.equal((await record(Object.values(PROGRAMS)[0])).log.length, 20);
  });

  describe('gets what native timers get', () => {
    before(() => page.clock.install());
    for (const [name, program] of Object.entries(PROGRAMS)) {
      it(`for ${name}`, async () => {
        await open('');
        const native = await record(program);
        assert.ok(native.log.length > 0 && native.whilePaused === 0);
        await open(AUTO);
        assert.deepEqual(await record(program), native);
      });
    }
  });
});
