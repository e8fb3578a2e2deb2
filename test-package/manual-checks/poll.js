/* global host, callsOf, form, showInbox */
import assert from 'node:assert/strict';
import { FORM } from './shared.js';

export default [
  [
    'docs/poll.md',
    ['fetchInbox'],
    'the inbox is fetched at the start and on submit, and no user sees that of another',
    async (code, run) => {
      const check = async () => {
        let signedIn = 'ada';
        // As a server does, it answers by the cookie that all tabs share.
        self.fetch = async (url) => {
          const [, named = signedIn] = /^\/users\/(\w+)/.exec(url) ?? [];
          return named === signedIn ? Response.json(signedIn) : new Response('', { status: 403 });
        };
        const countCalls = () => callsOf('render').length + callsOf('showErrors').length;
        // Locks and bodies take real time.
        const until = async (count) => {
          while (countCalls() < count) await scheduler.postTask(() => host.advance(1));
        };
        showInbox('ada');
        await until(1);
        form.dispatchEvent(new Event('submit'));
        await until(2);
        // The first poll stands for a tab that is left open.
        signedIn = 'bob';
        showInbox('bob');
        await until(3);
        form.dispatchEvent(new Event('submit'));
        await until(5);
        return {
          rendered: callsOf('render').flat(),
          errors: callsOf('showErrors').map(([{ message }]) => message),
          isBeforeInterval: host.now() < 5000,
        };
      };
      assert.deepEqual(
        await run.inVirtualTime(`${code}\nself.showInbox = showInbox;`, check, FORM),
        {
          rendered: ['ada', 'ada', 'bob', 'bob'],
          errors: ['The server said 403.'],
          isBeforeInterval: true,
        },
      );
    },
  ],
];
