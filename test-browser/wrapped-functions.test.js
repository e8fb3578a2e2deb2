/* global it, runEachKind */
import assert from 'node:assert/strict';
import { BUNDLE, GLOBALS, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const SOCKET = ['WebSocket.send'];
const MODES = [
  ...['AudioContext', 'AudioContext.constructor'],
  ...['HTMLMediaElement.autoplay', 'HTMLMediaElement.play'],
  ...['MediaDevices.getDisplayMedia', 'MediaDevices.getUserMedia'],
  'LockManager.request',
  'RTCPeerConnection.setRemoteDescription',
  'open',
];

/** Runs in the page. Every function of the global object and of its classes' prototypes, by name. */
function listFunctions() {
  const found = new Map();
  function add(owner, prefix) {
    for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const parts = [property.value, property.get, property.set];
      const functions = parts.filter((part) => typeof part === 'function');
      if (functions.length > 0) found.set(prefix + name, functions);
      const prototype =
        owner === self && property.value === functions[0] && functions[0]?.prototype;
      // Aliases such as `webkitRTCPeerConnection` and `Audio` share another class's prototype.
      if (prototype && prototype.constructor.name === name) add(prototype, `${name}.`);
    }
  }
  add(self, '');
  return found;
}

/** Runs in the page. */
function listReplaced(timerNames) {
  const now = self.listFunctions();
  return [...self.before]
    .filter(([name, functions]) => functions.some((fn, index) => fn !== now.get(name)?.[index]))
    .map(([name]) => name)
    .filter((name) => !timerNames.includes(name))
    .sort();
}

const SNAPSHOT = `<script>${listFunctions}; self.before = listFunctions()</script>`;

inEachEngine('beside the timers, the script wraps', (browser) => {
  for (const [title, attributes, names] of [
    ["only a WebSocket's send with no option", '', SOCKET],
    ['only the starts of background modes under pause', PAUSE, MODES],
    ['nothing with data-globals="missing"', 'data-globals="missing"', []],
    ['nothing with data-globals="missing" under pause', `data-globals="missing" ${PAUSE}`, []],
  ]) {
    it(`${title}, in use and hidden too, until uninstall`, async () => {
      await browser.openHtml(pageWith(SNAPSHOT, script(BUNDLE, attributes)));
      const inThisEngine = (names) => names.filter((name) => self.before.has(name)).sort();
      const expected = await browser.evaluate(inThisEngine, names);
      const replaced = () => browser.evaluate(listReplaced, GLOBALS);
      assert.deepEqual(await replaced(), expected);

      await browser.evaluate(() => runEachKind());
      await browser.evaluate(() => void setInterval(() => {}, 100));
      await browser.hide();
      assert.deepEqual(await replaced(), expected);

      await browser.evaluate(() => FrameTimers.uninstall());
      assert.deepEqual(await replaced(), []);
    });
  }
});
