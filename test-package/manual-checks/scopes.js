/* global host, callsOf */
import assert from 'node:assert/strict';
import { ON_A_PAUSED_PAGE } from './shared.js';

export default [
  [
    'docs/scopes.md',
    ['pointerenter'],
    'the toast waits under the pointer',
    async (code, run) => {
      const seen = await run.inVirtualTime(code, async () => {
        const removals = [];
        for (const type of ['pointerenter', 'pointerleave']) {
          self.toast.dispatchEvent(new Event(type));
          await host.advance(5000);
          removals.push(callsOf('remove').length);
        }
        return removals;
      });
      assert.deepEqual(seen, [0, 1]);
    },
  ],
  [
    'docs/scopes.md',
    ['useEffect'],
    "the effect's timer and listener end with its component",
    async (code, run) => {
      const app = `${code}
        import { createElement } from 'react';
        import { flushSync } from 'react-dom';
        import { createRoot } from 'react-dom/client';
        self.root = createRoot(document.createElement('div'));
        flushSync(() => root.render(createElement(() => useRefresh(save))));`;
      const seen = await run.inVirtualTime(app, async () => {
        const calls = [];
        for (const act of [() => {}, () => self.root.unmount()]) {
          act();
          await host.advance(5000);
          dispatchEvent(new Event('online'));
          calls.push(callsOf('save').length);
        }
        return calls;
      });
      assert.deepEqual(seen, [2, 2]);
    },
  ],
  [
    'docs/scopes.md',
    ['setTimeoutProvider'],
    "TanStack Query's interval goes on in a paused page",
    async (code, run) => {
      const seen = await run.inVirtualTime(
        `${ON_A_PAUSED_PAGE}${code}timeoutManager.setInterval(save, 1000);`,
        async () => {
          host.hide();
          await host.advance(3000);
          return callsOf('save').length;
        },
      );
      assert.equal(seen, 3);
    },
  ],
];
