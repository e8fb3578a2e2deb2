import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createTimerTable } from './timer-table.js';

describe('the timer table', () => {
  it('holds what a Map would, as it grows, shrinks and collides', () => {
    const phase = fc.record({
      added: fc.nat(600),
      stride: fc.constantFrom(1, 3, 64),
      keepEvery: fc.constantFrom(1, 2, 50, 1e9),
    });
    const property = fc.property(fc.array(phase), (phases) => {
      const [table, expected] = [createTimerTable(), new Map()];
      let handle = 1;
      for (const { added, stride, keepEvery } of phases) {
        for (let count = 0; count < added; count++) {
          const timer = { handle: (handle += stride) };
          table.addTimer(timer);
          expected.set(handle, timer);
        }
        const handles = [...expected.keys(), handle + 64];
        for (const old of handles.filter((_, index) => index % keepEvery)) {
          table.dropTimer(old);
          expected.delete(old);
        }
        assert.ok(handles.every((old) => table.findTimer(old) === expected.get(old)));
        assert.deepEqual([table.count, table.allTimers().length], [expected.size, expected.size]);
      }
    });
    fc.assert(property, { seed: 2 });
  });
});
