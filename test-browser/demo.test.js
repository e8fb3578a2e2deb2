/* global it */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

inEachEngine('the demo page', function (browser) {
  this.timeout(60_000);
  const textOf = (selector) =>
    browser.evaluate((selector) => document.querySelector(selector).textContent, selector);
  const untilText = (selector, pattern) =>
    waitUntil(async () => pattern.test(await textOf(selector)), `${pattern} in ${selector}`);

  async function open() {
    await browser.open('/');
    // WebKit's driver does not wait for module scripts.
    await waitUntil(() => browser.evaluate(() => document.readyState === 'complete'), 'the page');
  }

  it('runs six clocks and the inspector, from its own files alone', async () => {
    await open();
    for (const name of ['native', 'doze', 'pause', 'freeze', 'throttle', 'run']) {
      await untilText(`[data-clock="${name}"] .reading`, /[1-9]/);
    }
    const seen = await browser.evaluate(() => ({
      hasPanel: !!document.querySelector('#inspector frame-timers-inspector'),
      foreign: performance
        .getEntriesByType('resource')
        .filter(({ name }) => /^http/.test(name) && !name.startsWith(location.origin)),
    }));
    assert.deepEqual(seen, { hasPanel: true, foreign: [] });
  });

  it('tells what each app and each clock did during a trip to another tab', async () => {
    await open();
    await browser.hide();
    await browser.evaluate(() => {
      self.deeds = [];
      const frame = document.querySelector('[data-cost="named"] iframe');
      frame.addEventListener('deed', ({ detail }) => self.deeds.push(detail.deed));
    });
    const hasSlept = () =>
      self.deeds.includes('saves') && self.deeds.filter((deed) => deed === 'ticks').length >= 4;
    await waitUntil(() => browser.evaluate(hasSlept), 'four ticks and a save', 20_000);
    await browser.show();
    await untilText('#cost', /did in your \d+\.\d s away/);
    const { native, named, pause } = JSON.parse(await textOf('#cost details pre'));
    assert.deepEqual([named.polls, pause], [2, { polls: 0, saves: 0, ticks: 0 }]);
    assert.ok(native.polls > 2 && named.saves > 0 && named.ticks >= 4);
    for (const [name, figures] of Object.entries({ native, named, pause })) {
      for (const [part, amount] of Object.entries(figures))
        assert.equal(await textOf(`[data-cost="${name}"] [data-part="${part}"]`), `${amount}`);
    }
    await untilText('#trip', /You were away for \d+\.\d s/);
    const account = (name) => textOf(`[data-clock="${name}"] .account`);
    const ticks = async (name) => parseInt(await account(name));
    assert.match(await account('pause'), /^\s*0 of \d+ ticks\s+The alarm waited/);
    assert.match(await account('freeze'), /^\s*0 of \d+ ticks\s+The alarm kept the \d\.\d s/);
    assert.ok((await ticks('doze')) < (await ticks('native')), 'doze sleeps');
    assert.match(await account('run'), /The alarm rang/);
    // How much `throttle` gets is up to the engine: WebKit lets it have every tick.
    assert.ok((await ticks('throttle')) >= 1, 'throttle goes on');
    assert.ok((await ticks('run')) > (await ticks('native')) * 1.5, 'run outpaces native');
  });

  it('keeps a toast under the pointer', async () => {
    await open();
    await browser.click('#show-toast');
    await browser.click('#toasts span');
    const timers = await browser.evaluate(() => FrameTimers.getRuntime().pending());
    assert.deepEqual(
      timers.filter(({ scope }) => scope === 'Toast').map(({ held }) => held),
      [true],
    );
  });

  it('keeps a toast in its place while another ends', async () => {
    await open();
    // The first toast may cover the button.
    await browser.evaluate(() =>
      [1, 2].forEach(() => document.querySelector('#show-toast').click()),
    );
    await browser.click('#toasts > :first-child span');
    const topOf = () => document.querySelector('#toasts .card').getBoundingClientRect().top;
    const before = await browser.evaluate(topOf);
    await browser.evaluate(() => document.querySelector('#toasts > :last-child button').click());
    assert.equal(await browser.evaluate(topOf), before);
  });

  it('closes one toast for a double click, and keeps many in reach', async () => {
    await open();
    const { top, last } = await browser.evaluate(() => {
      for (let count = 0; count < 12; count++) document.querySelector('#show-toast').click();
      // They must not end by themselves meanwhile.
      for (const toast of document.querySelectorAll('#toasts .card'))
        toast.dispatchEvent(new Event('focusin'));
      const list = document.querySelector('#toasts');
      const { x, y } = list.lastElementChild.querySelector('button').getBoundingClientRect();
      return { top: list.getBoundingClientRect().top, last: { x, y } };
    });
    assert.ok(top >= 0, `The list starts at ${top}.`);
    await browser.evaluate(({ x, y }) => {
      const style = `position: fixed; left: ${x + 8}px; top: ${y + 8}px; pointer-events: none`;
      document.body.append(Object.assign(document.createElement('i'), { id: 'mark', style }));
    }, last);
    await browser.click('#mark');
    await browser.click('#mark');
    const countShown = () => document.querySelectorAll('#toasts .card:not(.ended)').length;
    assert.equal(await browser.evaluate(countShown), 11);
  });

  it('tells the truth about timers that the visitor cancels, a leak among them', async () => {
    await open();
    await browser.click('#leak');
    await browser.evaluate(() => {
      for (const label of ['Tea', 'Egg']) {
        Object.assign(document.forms[0].elements.label, { value: label });
        document.forms[0].elements.delay.value = 60_000;
        document.forms[0].requestSubmit();
      }
    });
    function cancel(title) {
      const { shadowRoot } = document.querySelector('frame-timers-inspector');
      shadowRoot.querySelector(`[aria-label^="Cancel"][aria-label*="${title}"]`)?.click();
    }
    for (const [title, selector, text] of [
      ['subscribeToPrices', '#outcome', /You found the leak/],
      ['Tea', '#add-timer output', /You cancelled “Tea” and “Egg”/],
      ['Clock tick', '[data-clock="run"] .account', /You cancelled this clock/],
      ['Shared poll', '#tabs', /You cancelled the poll/],
    ]) {
      // A row may be of a timer that has just ended, until the table's next refresh.
      const isTold = async () =>
        text.test(await textOf(selector)) || void (await browser.evaluate(cancel, title));
      await waitUntil(isTold, title);
    }
  });

  it('gives no account of time in the back/forward cache', async () => {
    await open();
    await browser.leave();
    await sleep(400);
    await browser.back();
    await untilText('[data-clock="run"] .reading', /[1-9]/);
    assert.match(await textOf('#trip'), /Switch to another tab/);
    assert.match(await textOf('#cost'), /Switch to another tab/);
  });

  it('shows which tab made the last run of a shared poll', async () => {
    await open();
    await untilText('#tabs [data-part=runner]', /^this tab \(\w+\)$/);
    await browser.evaluate(() => FrameTimers.getRuntime().enterBackground());
    const other = await browser.openOtherTab('/');
    await other.show();
    await untilText('#tabs [data-part=runner]', /^tab \w+$/).finally(other.close);
  });

  it('says why the page stayed awake', async () => {
    await open();
    await browser.click('#awake [name=task]');
    await browser.hide();
    await browser.show();
    const text = await browser.evaluate(() => document.querySelector('#awake output').textContent);
    assert.equal(text, 'The page stayed awake because it called keepAwake().');
  });

  /** Runs in the page, in one go, so that all four figures are of the same second. */
  function readSides() {
    const read = (card) => ({
      wakeUps: Number(card.querySelector('.rate').textContent),
      ticks: Number(/\d+/.exec(card.querySelector('.ticks').textContent)),
    });
    const [native, ours] = Array.from(document.querySelectorAll('[data-side]'), read);
    return { native, ours };
  }

  async function chooseTolerance(value) {
    await browser.evaluate((value) => {
      const choice = document.querySelector('#wake-ups select');
      choice.value = value;
      choice.dispatchEvent(new Event('change'));
    }, value);
  }

  /** A stall spoils the figures of one second, so this waits for one with about all its ticks. */
  function readWakeUps(isSettled = () => true) {
    return waitUntil(async () => {
      const sides = await browser.evaluate(readSides);
      const hasTicks = Object.values(sides).every(({ ticks }) => ticks >= 70 && ticks <= 130);
      return hasTicks && isSettled(sides) && sides;
    }, 'a second of about 100 ticks on each side');
  }

  it('counts fewer wake-ups for the same ticks as the tolerance grows', async () => {
    await open();
    await chooseTolerance('0');
    await browser.click('#wake-ups button');
    const strict = await readWakeUps();
    await chooseTolerance('0.25');
    // In WebKit the first tick of each clock keeps the click's gesture, and so shares no wake-up.
    // This waits past that, and past the second of the change, which has ticks of both tolerances.
    const tolerant = await readWakeUps(({ ours }) => ours.wakeUps < ours.ticks / 10);
    const seen = JSON.stringify({ strict, tolerant });
    assert.ok(tolerant.ours.wakeUps >= 1, seen);
    assert.ok(tolerant.ours.wakeUps * 2 < strict.ours.wakeUps, seen);
    assert.ok(tolerant.ours.wakeUps * 2 < tolerant.native.wakeUps, seen);
  });

  it('writes the wake-ups once a second, and not at all once they are stopped', async () => {
    const countWrites = (ms) =>
      browser.evaluate(async (ms) => {
        let writes = 0;
        const changes = { subtree: true, childList: true, attributes: true };
        new MutationObserver(() => writes++).observe(document.getElementById('wake-ups'), changes);
        await new Promise((resolve) => window.originalSetTimeout(resolve, ms));
        return writes;
      }, ms);
    await open();
    await browser.click('#wake-ups button');
    await readWakeUps();
    assert.ok((await countWrites(1200)) <= 3);
    await browser.click('#wake-ups button');
    await untilText('[data-side="ours"] .ticks', /Stopped/);
    assert.equal(await countWrites(1200), 0);
  });

  it('shows errors beside the fields of its form, and then adds the timer', async () => {
    await open();
    async function submit(label, delay) {
      const fill = (values) => {
        for (const name in values) document.forms[0].elements[name].value = values[name];
      };
      await browser.evaluate(fill, { label, delay });
      await browser.click('#add-timer button');
    }
    await submit(' ', '1,500');
    await untilText('#delay-error', /could mean/);
    assert.equal(await textOf('#label-error'), 'Give it a name');
    await submit('<b>Tea</b>', ' ５０ ');
    await untilText('#add-timer output', /^“<b>Tea<\/b>” has fired/);
    assert.equal(await textOf('#delay-error'), '');
  });

  it('reports on a throw, a blocked thread and a burst', async () => {
    await open();
    for (const [button, report] of [
      ['#throw', /got it once, and the next callback ran/],
      ['#block', /missed 10 ticks, and made up 1:/],
      ['#burst', /All 10,000 fired/],
    ]) {
      await browser.click(button);
      await untilText('#outcome', report);
    }
  });

  it('offers a snippet whose scripts exist', async () => {
    await open();
    await browser.click('#copy');
    await untilText('#copy', /Copied|Selected/);
    const paths = (await textOf('#snippet')).match(/dist\/[^"]+/g);
    const statuses = paths.map(async (path) => (await fetch(`${browser.origin}/${path}`)).status);
    assert.deepEqual(await Promise.all(statuses), [200, 200]);
  });

  it('fits a narrow phone', async () => {
    await browser.openHtml('<!doctype html><iframe src="/" width="320" height="600"></iframe>');
    const hasClocks = () => !!frames[0].document.querySelector('.dial');
    await waitUntil(() => browser.evaluate(hasClocks), 'the clocks');
    const overflow = await browser.evaluate(() => {
      const [form] = frames[0].document.forms;
      form.elements.delay.value = 'x'.repeat(200);
      form.requestSubmit();
      const { scrollWidth, clientWidth } = frames[0].document.documentElement;
      return scrollWidth - clientWidth;
    });
    assert.equal(overflow, 0);
  });
});
