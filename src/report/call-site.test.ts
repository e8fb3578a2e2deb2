import assert from 'node:assert/strict';
import { readCallSites } from './call-site.js';

const findCallSite = (stack) => readCallSites(stack)[0];

describe('a call site', () => {
  for (const [source, stack, text] of [
    [
      'V8',
      '    at poll (http://a.test/app.js:12:5)\n    at http://a.test/b.js:1:1',
      'poll (app.js:12:5)',
    ],
    ['V8, with no name', '    at http://a.test/@ui/app.js?v=1/2:12:5', 'app.js:12:5'],
    [
      'V8, in a folder with brackets',
      '    at new Poll (http://a.test/(shop)/app.js:1:2)',
      'new Poll (app.js:1:2)',
    ],
    [
      'V8, below a built-in',
      '    at Array.map (<anonymous>)\n    at http://a.test/:3:4',
      'a.test/:3:4',
    ],
    [
      'Firefox',
      'start/<@http://a.test/@ui/app.js:12:5\n@http://a.test/b.js:1:1\n',
      'start (app.js:12:5)',
    ],
    [
      'WebKit, below a built-in',
      'map@[native code]\nglobal code@http://a.test/app.js:1:2',
      'global code (app.js:1:2)',
    ],
    ['WebKit, with no name', 'http://a.test/@ui/app.js:1:2', 'app.js:1:2'],
    [
      "an engine that shows the runtime's frames",
      'e@http://a.test/frame-timers.min.js:1:9\n@http://a.test/app.js:1:2',
      'app.js:1:2',
    ],
    [
      "a page that has the plugin's file, or the modules",
      'e@http://a.test/frame-timers-0123abcd.js:1:9\nfire@http://a.test/frame-timers/dist/loop/event-loop.js:1:9\n@http://a.test/app.js:1:2',
      'app.js:1:2',
    ],
  ]) {
    it(`is read from a stack of ${source}`, () => assert.equal(findCallSite(stack)?.text, text));
  }

  it('is unknown for a stack with no place in it', () => {
    assert.deepEqual(['', 'Error', 'map@[native code]'].filter(findCallSite), []);
  });
});
