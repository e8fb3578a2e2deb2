/* global it, log, note, copies */
import assert from 'node:assert/strict';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

/** Leaves the script's exports in `copies`, and the page as it was before the script. */
const COPY = `${script(BUNDLE)}
  <script>(self.copies ??= []).push(FrameTimers); FrameTimers.uninstall()</script>`;

/** Runs in the page. Each runtime sets three timers, and the first one cancels its own. */
async function cancelOneSide() {
  const { runtimes } = self;
  const handles = runtimes.map((runtime, index) =>
    [1, 2, 3].map(() => runtime.setTimeout(note(index), 20)),
  );
  for (const handle of handles[0]) runtimes[0].clearTimeout(handle);
  await Promise.all(runtimes.map((runtime) => runtime.sleep(40)));
  return { distinctHandles: new Set(handles.flat()).size, ran: log.sort() };
}

const UNHARMED = { distinctHandles: 6, ran: [1, 1, 1] };

inEachEngine('two copies of the bundle', (browser) => {
  it('keep their handles apart when one makes a runtime and the other then installs', async () => {
    await browser.openHtml(pageWith());
    await browser.evaluate(async (src) => {
      const separate = (await import('/dist/index.js')).createRuntime();
      const tag = Object.assign(document.createElement('script'), { src });
      await new Promise((resolve) => (document.head.appendChild(tag).onload = resolve));
      self.runtimes = [separate, FrameTimers.getRuntime()];
    }, BUNDLE);
    assert.deepEqual(await browser.evaluate(cancelOneSide), UNHARMED);
  });

  it('keep their handles apart when one installs and the other then makes a runtime', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    await browser.evaluate(async () => {
      self.runtimes = [FrameTimers.getRuntime(), (await import('/dist/index.js')).createRuntime()];
    });
    assert.deepEqual(await browser.evaluate(cancelOneSide), UNHARMED);
  });

  it('keep their handles apart when each makes a runtime', async () => {
    await browser.openHtml(pageWith(COPY, COPY));
    await browser.evaluate(() => void (self.runtimes = copies.map((api) => api.createRuntime())));
    assert.deepEqual(await browser.evaluate(cancelOneSide), UNHARMED);
  });
});
