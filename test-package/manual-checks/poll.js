/* global host, callsOf, form */
import assert from 'node:assert/strict';
import { FORM } from './shared.js';

export default [
  [
    'docs/poll.md',
    ['fetchInbox'],
    'the inbox is fetched at the start, and again on submit',
    async (code, run) => {
      const check = async () => {
        self.fetch = async (url) => Response.json(url);
        // Locks and bodies take real time.
        const until = async (count) => {
          while (callsOf('render').length < count) await scheduler.postTask(() => host.advance(1));
        };
        await until(1);
        form.dispatchEvent(new Event('submit'));
        await until(2);
        return { rendered: callsOf('render'), isBeforeInterval: host.now() < 5000 };
      };
      assert.deepEqual(await run.inVirtualTime(code, check, FORM), {
        rendered: [['/inbox'], ['/inbox']],
        isBeforeInterval: true,
      });
    },
  ],
];
