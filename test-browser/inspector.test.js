/* global it, FrameTimersInspector, nativeSleep, runEachKind, root, runtime, part, rows, type */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BUNDLE, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

const INSPECTOR = '/dist/frame-timers-inspector.min.js';
// Images are allowed for the favicon, which the browser asks for by itself.
const STRICT =
  "default-src 'none'; script-src 'self'; img-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";

function addTools() {
  self.runtime = FrameTimers.getRuntime();
  self.root = () => document.querySelector('frame-timers-inspector')?.shadowRoot;
  self.part = (selector) => root().querySelector(selector);
  self.rows = (selector) =>
    [...root().querySelectorAll(selector)].map((row) =>
      [...row.cells].map((cell) => cell.textContent),
    );
  self.type = (selector, text, event) => {
    part(selector).value = text;
    part(selector).dispatchEvent(new Event(event));
  };
}

/** Opens a panel on a runtime that counts the snapshots taken of it. */
function openCounting() {
  self.snapshots = 0;
  const pending = () => (self.snapshots++, runtime.pending());
  self.inspector = FrameTimersInspector.openInspector({ ...runtime, pending });
}

inEachEngine('the inspector', (browser) => {
  async function open({ core = '', inspector = '', after = [], headers } = {}) {
    await browser.openHtml(pageWith(script(BUNDLE, core), script(INSPECTOR, inspector), ...after), {
      headers,
    });
    await browser.evaluate(addTools);
  }
  const until = (what, check, ...args) => waitUntil(() => browser.evaluate(check, ...args), what);
  const untilPending = (count) =>
    until(`${count} pending`, (count) => part('h3').textContent === `${count} pending`, count);
  const serveScript = (source) => script(browser.serve(source, { type: 'text/javascript' }));

  it('opens from <head> under a strict policy, styled, and shows labels as text', async () => {
    const label = '<img src=x><b>bold</b>';
    const watch = serveScript(
      `addEventListener('securitypolicyviolation', (event) => log.push(event.effectiveDirective))`,
    );
    await open({ after: [watch], headers: { 'content-security-policy': STRICT } });
    await browser.evaluate((label) => runtime.schedule(() => {}, { delay: 1e6, label }), label);
    await untilPending(1);
    const seen = await browser.evaluate(() => ({
      parent: root().host.parentNode.localName,
      position: getComputedStyle(part('section')).position,
      title: rows('.source')[0][0],
      problems: [...self.errors, ...self.log, ...root().querySelectorAll('img, b')],
    }));
    assert.deepEqual(seen, { parent: 'body', position: 'fixed', title: label, problems: [] });
    assert.match(await browser.evaluate(() => part('.note').textContent), /data-dev/);
  });

  it('says so when the core is not loaded', async () => {
    await browser.openHtml(pageWith(script(INSPECTOR)));
    const [error] = await browser.evaluate(() => self.errors);
    assert.match(error, /load frame-timers\.min\.js before the inspector/);
  });

  it('waits with data-manual, and then fills a container, even in another frame', async () => {
    await open({ inspector: 'data-manual', after: ['<iframe></iframe>'] });
    const seen = await browser.evaluate(() => {
      const container = frames[0].document.body;
      const { close } = FrameTimersInspector.openInspector(runtime, { container });
      const { position, fontSize } = getComputedStyle(container.firstChild.shadowRoot.firstChild);
      close();
      close();
      return [!!root(), position, fontSize, container.childElementCount];
    });
    assert.deepEqual(seen, [false, 'static', '13px', 0]);
  });

  it('puts a leak first, under the line that made it, and cancels it alone', async () => {
    const leaky = serveScript(`setInterval(() => {}, 1e6);
      function subscribe() { setInterval(() => {}, 1e6); }
      for (let count = 0; count < 12; count++) subscribe();`);
    await open({ core: 'data-dev', after: [leaky] });
    await untilPending(13);
    const [[title, kind, count]] = await browser.evaluate(() => rows('.crowded:first-child'));
    assert.match(title, /^subscribe \(served-\d+:2:\d+\)$/);
    assert.deepEqual([kind, count], ['interval', '12']);
    await browser.evaluate(() => part('.source td button').click());
    assert.equal(await browser.evaluate(() => runtime.pending().length), 1);
  });

  it('cancels one source for a double click, and none for a click that comes too late', async () => {
    await open();
    await browser.evaluate(() => {
      self.handles = [...'aaabbc'].map((label) =>
        runtime.schedule(() => {}, { delay: 1e6, label }),
      );
    });
    await untilPending(6);
    /** The driver clicks by a selector of the page, so this marks the button's place with one. */
    function markButton(name) {
      const { x, y } = part(`[aria-label="Cancel all: ${name}"]`).getBoundingClientRect();
      const style = `position: fixed; left: ${x + 8}px; top: ${y + 8}px; pointer-events: none`;
      document.body.append(Object.assign(document.createElement('i'), { id: name, style }));
    }
    const labels = () =>
      runtime
        .pending()
        .map(({ label }) => label)
        .join('');
    await browser.evaluate(() => part('.source').scrollIntoView({ block: 'center' }));
    await browser.evaluate(markButton, 'a');
    await browser.click('#a');
    await browser.click('#a');
    assert.equal(await browser.evaluate(labels), 'bbc');
    await browser.evaluate(() => self.handles.slice(3, 5).forEach(runtime.clearTimeout));
    await untilPending(1);
    await browser.click('#a');
    assert.equal(await browser.evaluate(labels), 'c');
  });

  it('shows the last report as text, and copies it as JSON', async () => {
    await open({ core: 'data-background="run"' });
    assert.equal(await browser.evaluate(() => part('.report').hidden), true);
    await browser.hide();
    await browser.evaluate(() => runtime.sleep(10, { label: '<b>nap</b>' }));
    await browser.show();
    const text = await until('the report', () => part('.report-body').textContent);
    assert.match(text, /^Hidden for .* under run.*<b>nap<\/b>.*Runs: 1 /);
    const copied = await browser.evaluate(() => {
      const written = new Promise((resolve) => (navigator.clipboard.writeText = resolve));
      part('.report button').click();
      return written;
    });
    const { policy, sources } = JSON.parse(copied);
    assert.deepEqual([policy, sources[0].label, sources[0].runs], ['run', '<b>nap</b>', 1]);
  });

  it('shows the policy that a poll took and its pattern, also after the return and when narrow', async () => {
    await open({ core: 'data-requests="/package.json pause"' });
    await browser.evaluate(() => {
      part('section').style.width = '340px';
      setInterval(function poll() {
        fetch('/package.json');
      }, 50);
      runtime.enterBackground();
    });
    const TAKEN = 'While hidden: pause, from /package.json';
    const untilRow = (policy) =>
      until(`a row with ${policy}`, (policy) => rows('.source')[0]?.[4] === policy, policy);
    const readNote = () => browser.evaluate(() => part('.source small').textContent);
    await untilRow('pause');
    assert.equal(await readNote(), TAKEN);
    await browser.evaluate(() => runtime.leaveBackground());
    await untilRow('auto');
    assert.equal(await readNote(), TAKEN);
    const seen = await browser.evaluate(() => ({
      report: part('.report-body small').textContent,
      isPolicyShown: part('.source').cells[4].offsetWidth > 0,
      overflows: ['.report-body', '.scroller']
        .map(part)
        .map((box) => box.scrollWidth - box.clientWidth),
    }));
    assert.match(seen.report, /^Runs: 2 .*Named request: pause, from \/package\.json$/);
    assert.deepEqual([seen.isPolicyShown, seen.overflows], [true, [0, 0]]);
  });

  it('finds the caller under another file name, with no Error.captureStackTrace', async () => {
    const renamed = browser.serve(readFileSync(`.${BUNDLE}`), { type: 'text/javascript' });
    const app = serveScript(
      'function subscribe() { setInterval(function poll() {}, 5000); }\nsubscribe();',
    );
    const remove = '<script>delete Error.captureStackTrace</script>';
    await browser.openHtml(pageWith(remove, script(renamed, 'data-dev'), script(INSPECTOR), app));
    await browser.evaluate(addTools);
    await untilPending(1);
    const [[title, , , , , period]] = await browser.evaluate(() => rows('.source'));
    assert.match(`${title}, ${period}`, /^poll · subscribe \(served-\d+:1:\d+\), 5.0 s$/);
  });

  it('says what kept the page awake, with a label as text', async () => {
    await open({ core: PAUSE });
    await browser.evaluate(() => void FrameTimers.keepAwake({ label: '<b>upload</b>' }));
    await browser.hide();
    await browser.show();
    const text = await until('the reason', () => part('.trip').textContent);
    assert.match(text, /kept awake by keepAwake: <b>upload<\/b> \(\d/);
  });

  it('draws each kind of callback, and the time spent hidden', async () => {
    await open();
    await browser.evaluate(() => runEachKind());
    await browser.hide();
    await browser.show();
    const lanes = [
      'hiddenMs',
      'frames',
      'timeout',
      'interval',
      'immediate',
      'animationFrame',
      'idleCallback',
    ];
    const hasBar = (lane) => {
      const canvas = part(`[data-lane="${lane}"] canvas`);
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((value, index) => index % 4 === 3 && value === 255);
    };
    for (const lane of lanes) await until(`a bar in the ${lane} lane`, hasBar, lane);
  });

  it('refreshes without the runtime, and not while hidden or closed', async () => {
    await open({ inspector: 'data-manual' });
    await browser.evaluate(openCounting);
    await browser.evaluate(() => void runtime.trace(({ type }) => self.log.push(type)));
    await until('three refreshes', () => self.snapshots >= 3);
    assert.deepEqual(await browser.evaluate(() => [self.log, runtime.pending()]), [
      ['foreground'],
      [],
    ]);

    async function countRefreshes() {
      self.snapshots = 0;
      await nativeSleep(600);
      return self.snapshots;
    }
    await browser.hide();
    assert.equal(await browser.evaluate(countRefreshes), 0);
    await browser.show();
    await until('refreshes on return', () => self.snapshots >= 2);
    await browser.evaluate(() => self.inspector.close());
    assert.equal(await browser.evaluate(countRefreshes), 0);
  });

  it('keeps focus and order while rows change, and gives focus back on Escape', async () => {
    await open({ after: ['<input>'] });
    await browser.evaluate(() => {
      self.add = (label) => runtime.schedule(() => {}, { delay: 1e6, label });
      [...'ab'].forEach(self.add);
    });
    await untilPending(2);
    await browser.click('input');
    await browser.evaluate(() => {
      part('[aria-label="Cancel: b"]').focus();
      [...'bcc'].forEach(self.add);
    });
    await untilPending(5);
    const seen = await browser.evaluate(() => {
      const order = rows('.source').map(([title]) => title);
      const kept = root().activeElement.getAttribute('aria-label');
      root().activeElement.click();
      const next = root().activeElement;
      next.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true }));
      return [
        order.join(''),
        kept,
        next.cells[0].textContent,
        !!root(),
        document.activeElement.localName,
      ];
    });
    assert.deepEqual(seen, ['abc', 'Cancel all: b', 'c', false, 'input']);
  });

  it('is driven by real key presses alone', async () => {
    await open({ after: ['<input>'] });
    await browser.evaluate(() => {
      for (const label of ['tea', 'tea', 'egg']) runtime.schedule(() => {}, { delay: 1e6, label });
    });
    await untilPending(3);
    await browser.click('input');
    async function tabTo(name) {
      const focused = () =>
        root().activeElement?.getAttribute('aria-label') ?? root().activeElement?.textContent;
      for (let presses = 0; (await browser.evaluate(focused)) !== name; presses++) {
        assert.ok(presses < 6, `Tab does not reach "${name}".`);
        await browser.press('Tab');
      }
    }
    await tabTo('Filter the pending timers');
    await browser.type('te');
    await tabTo('tea');
    await browser.press('Enter');
    assert.deepEqual(
      await browser.evaluate(() => [rows('.source').length, rows('.timer').length]),
      [1, 2],
    );
    await tabTo('Cancel all: tea');
    await browser.press(' ');
    await untilPending(1);
    // The focus is back in the filter, where the first Escape clears the text.
    await browser.press('Escape');
    await until('all rows', () => rows('.source').length === 1);
    await browser.press('Escape');
    assert.deepEqual(await browser.evaluate(() => [!root(), document.activeElement.localName]), [
      true,
      'input',
    ]);
  });

  it('reaches and cancels any of 100,000 timers, with few rows and few snapshots', async () => {
    await open({ inspector: 'data-manual' });
    await browser.evaluate(() => {
      self.handles = Array.from({ length: 100_000 }, () => setTimeout(() => {}, 1e6));
    });
    await browser.evaluate(openCounting);
    const seen = await browser.evaluate(async () => {
      await nativeSleep(600);
      const { snapshots, handles } = self;
      part('.source th button').click();
      const rowCount = rows('tbody tr').length;
      type('nav input', '99999', 'change');
      part('.timer:last-child button').click();
      type('[type=search]', `#${handles[54_321]}`, 'input');
      part('.timer button').click();
      const left = new Set(runtime.pending().map(({ handle }) => handle));
      return {
        snapshots,
        rowCount,
        gone: handles.flatMap((handle, index) => (left.has(handle) ? [] : index)),
      };
    });
    assert.deepEqual(seen, { snapshots: 1, rowCount: 25, gone: [54_321, 99_999] });
  });
});
