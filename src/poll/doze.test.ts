import assert from 'node:assert/strict';
import { useGlobals } from '../test-support/globals.js';
import { installVirtualTime } from '../testing/index.js';
import { poll } from './index.js';

describe("a poll under the page's doze", () => {
  useGlobals(() => ({ fetch: async () => {} }));
  let time;
  beforeEach(() => (time = installVirtualTime({ background: 'doze' })));
  afterEach(() => time.restore());

  it('runs once a minute after the grace, even if it writes', async () => {
    let runs = 0;
    const { stop } = poll(() => (runs++, fetch('/', { method: 'POST' })), { interval: 5000 });
    await time.advance(0);
    time.hide();
    const counts = [];
    for (const span of [59_000, 5 * 60_000 + 2000]) {
      runs = 0;
      await time.advance(span);
      counts.push(runs);
    }
    stop();
    assert.deepEqual(counts, [11, 5]);
  });
});
