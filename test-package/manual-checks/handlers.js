/* global host, callsOf, form */
import assert from 'node:assert/strict';
import { FORM } from './shared.js';

export default [
  [
    'docs/handlers.md',
    ['autosave'],
    'the autosave saves a valid draft, and shows the errors of another',
    async (code, run) => {
      const check = async () => {
        await host.advance(5100);
        form.elements.title.value = '';
        await host.advance(5000);
        return {
          saved: callsOf('save').map(([draft, { signal }]) => [draft, signal.aborted]),
          shown: callsOf('showErrors').map(([errors]) =>
            errors.map(({ path, code }) => [path, code]),
          ),
        };
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), {
        saved: [[{ title: 'Notes', tags: ['a', 'b'] }, true]],
        shown: [[], [['title', 'invalid']]],
      });
    },
  ],
  [
    'docs/handlers.md',
    ['runSearch'],
    'the search waits for typing to stop, and aborts the one before',
    async (code, run) => {
      const check = async () => {
        for (const [text, ms] of [
          ['c', 200],
          ['cat', 400],
          ['cats', 400],
        ]) {
          form.elements.q.value = text;
          form.dispatchEvent(new Event('input'));
          await host.advance(ms);
        }
        return callsOf('search').map(([query, page, { signal }]) => [query, page, signal.aborted]);
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), [
        ['cat', 1, true],
        ['cats', 1, false],
      ]);
    },
  ],
  [
    'docs/handlers.md',
    ['supportsParameter'],
    'the custom resolver reads the stored theme',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        localStorage.setItem('theme', 'dark');
        await host.advance(10);
        return callsOf('setTheme');
      });
      assert.deepEqual(seen, [['dark']]);
    },
  ],
];
