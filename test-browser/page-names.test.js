/* global it, note, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, logWith, pageWith, PAUSE, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const words = (text) => text.trim().split(/\s+/);

const GLOBAL_GROUPS = {
  'platform globals': words(`Event EventTarget Animation MessageChannel MessagePort Worker
    MutationObserver DOMException AbortController AbortSignal Blob URL Document Window IdleDeadline
    performance navigator addEventListener removeEventListener postMessage queueMicrotask
    reportError scheduler self event process`),
  'library classes': words('Map Set WeakMap WeakSet WeakRef Promise Proxy Reflect Date'),
  'core built-ins': words(
    'Object Array Function Symbol Math Number String Error TypeError globalThis',
  ),
};

const DECLARATIONS = {
  function: (name) => `function ${name}() {}`,
  var: (name) => `var ${name} = 'mine';`,
  let: (name) => `let ${name} = null;`,
  class: (name) => `class ${name} {}`,
  assignment: (name) => `window.${name} = {};`,
};

/** An element's name hides a member of the document, and stands in for a global that is absent. */
const ELEMENT_NAMES = words(`hidden visibilityState currentScript addEventListener
  removeEventListener documentElement defaultView createElement timeline readyState prerendering
  setImmediate clearImmediate requestIdleCallback cancelIdleCallback scheduler process
  importScripts FrameTimers`);

const inline = (source) => `<script>${source}</script>`;

/**
 * Runs first in each frame, and keeps what it needs, since the page then takes every name away.
 * `probe()` uses each kind of timer, and reports to the parent what went wrong.
 */
function prepareProbe(hasPolyfill) {
  const { frameElement, parent, setTimeout: nativeTimeout } = window;
  const hasIdleCallbacks = hasPolyfill || 'cancelIdleCallback' in window;
  const problems = [];
  window.onerror = (message) => void problems.push(message);
  window.onunhandledrejection = ({ reason }) => void problems.push(`rejected: ${reason}`);
  console.error = (message) => problems.push(`logged: ${message}`);

  const kinds = {
    'zero-delay timeout': (done) => setTimeout(done),
    timeout: (done) => setTimeout(done, 10),
    interval(done) {
      const handle = setInterval(() => (clearInterval(handle), done()), 10);
    },
    'timeout among frames': (done) => requestAnimationFrame(() => setTimeout(done, 10)),
    'cancelled timeout'(done) {
      clearTimeout(setTimeout(() => problems.push('a cancelled timeout ran')));
      setTimeout(done, 5);
    },
  };
  if (hasPolyfill) kinds.immediate = (done) => setImmediate(done);
  if (hasIdleCallbacks) {
    kinds.idle = (done) =>
      requestIdleCallback((deadline) => done(deadline.timeRemaining()), { timeout: 100 });
  }

  const waiting = new Set(Object.keys(kinds));
  function report() {
    parent.clearTimeout(limit);
    frameElement.report([...problems, ...[...waiting].map((kind) => `no ${kind} ran`)]);
  }
  let limit;
  window.probe = () => {
    limit = parent.setTimeout(report, 3000);
    try {
      if (hasPolyfill && !window.FrameTimers?.install) throw 'the script did not load';
      for (const kind in kinds) {
        kinds[kind](() => {
          waiting.delete(kind);
          if (waiting.size === 0) nativeTimeout(report);
        });
      }
    } catch (error) {
      problems.push(`threw: ${error}`);
      report();
    }
  };
}

/** Runs in the page. Frames keep the driver's own scripts away from the names that are taken. */
async function probeFrames(documents) {
  const failures = {};
  const probes = Object.entries(documents).map(async ([label, srcdoc]) => {
    const frame = Object.assign(document.createElement('iframe'), { srcdoc, width: 9, height: 9 });
    const problems = await new Promise((resolve) => {
      frame.report = resolve;
      document.body.append(frame);
    });
    frame.remove();
    if (problems.length > 0) failures[label] = [...new Set(problems)];
  });
  await Promise.all(probes);
  return failures;
}

/** Where the page's own markup goes, as a function from it and our script tag to a document. */
const MOMENTS = {
  'before our script': (markup, polyfill) => markup + polyfill,
  'after our script': (markup, polyfill) => polyfill + markup,
  'after its first timer': (markup, polyfill) =>
    polyfill + inline('setTimeout(() => {}, 1)') + markup,
};

inEachEngine("the page's own names", (browser) => {
  const probedNatively = new Set();

  /** Asserts that every kind of timer runs, with no error, beside each value of `markups`. */
  async function assertTimersRun(moment, markups, attributes) {
    const documents = {};
    const documentOf = (body, hasPolyfill) =>
      `<!doctype html><body>${inline(`(${prepareProbe})(${hasPolyfill})`)}${body}${inline('probe()')}`;
    for (const [label, markup] of Object.entries(markups)) {
      const body = MOMENTS[moment](markup, script(BUNDLE, attributes));
      documents[`ours: ${label}`] = documentOf(body, true);
      // Without our script, the moment makes no difference.
      if (!probedNatively.has(markup)) documents[`native: ${label}`] = documentOf(markup, false);
      probedNatively.add(markup);
    }
    assert.deepEqual(await browser.evaluate(probeFrames, documents), {});
  }

  const mapToObject = (keys, toValue) => Object.fromEntries(keys.map((key) => [key, toValue(key)]));

  for (const source of ['function Animation() {}', 'var performance = { score: 1 }']) {
    it(`stop no timer with "${source}" before our script`, () =>
      assertTimersRun('before our script', { [source]: inline(source) }));
  }

  for (const moment of ['after our script', 'after its first timer']) {
    for (const [group, names] of Object.entries(GLOBAL_GROUPS)) {
      it(`stop no timer when the page takes the names of ${group} ${moment}`, () =>
        assertTimersRun(
          moment,
          mapToObject(Object.keys(DECLARATIONS), (way) =>
            inline(names.map(DECLARATIONS[way]).join('\n')),
          ),
        ));
    }
  }

  for (const moment of ['before our script', 'after our script']) {
    it(`stop no timer with a form named "hidden" ${moment}`, () =>
      assertTimersRun(moment, { hidden: '<form name="hidden"></form>' }));

    it(`stop no timer when elements take the names of the document's members ${moment}`, () => {
      const each = (toMarkup) => ELEMENT_NAMES.map(toMarkup).join('');
      return assertTimersRun(moment, {
        forms: each((name) => `<form name="${name}"></form>`),
        'pairs of images': each((name) => `<img name="${name}">`.repeat(2)),
        ids: each((name) => `<div id="${name}"></div>`),
      });
    });
  }

  it('do not pass for timer functions when only missing ones are installed', () =>
    assertTimersRun(
      'before our script',
      mapToObject(words('setImmediate requestIdleCallback'), (id) => `<div id="${id}"></div>`),
      'data-globals="missing"',
    ));

  it("do not hide the script's attributes", async () => {
    await browser.openHtml(pageWith('<img name="currentScript">', script(BUNDLE, 'data-dev')));
    assert.ok(await browser.evaluate(() => 'originalSetTimeout' in self));
  });

  it('do not keep timers from pausing in a hidden page, or from going on after', async () => {
    await browser.openHtml(pageWith('<form name="hidden"></form>', script(BUNDLE, PAUSE)));
    await browser.hide();
    await browser.evaluate(() => (setTimeout(note('timeout'), 10), nativeSleep(30)));
    assert.deepEqual(await readLog(browser), []);
    await browser.show();
    await logWith(browser, 'timeout');
  });
});
