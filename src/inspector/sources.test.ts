import assert from 'node:assert/strict';
import { createRuntime, createScope } from '../index.js';
import { createVirtualHost } from '../testing/index.js';
import { keepOrder, listEntries } from './entries.js';
import { cancelTimers, listSources } from './sources.js';
import { titleOfSource, titleOfTimer } from './titles.js';

const create = (options = {}) => createRuntime({ host: createVirtualHost(), ...options });
const nothing = () => {};

function sourcesOf(labels, filter = '') {
  const runtime = create();
  for (const label of labels) runtime.schedule(nothing, { delay: 100, label });
  return listSources(runtime.pending(), filter);
}

const sizes = (sources) => sources.map(({ labels, timers }) => `${[...labels]} ${timers.length}`);

describe('sources of pending timers', () => {
  it('gives a row each to timers of different kinds that have one handle', () => {
    const runtime = create();
    runtime.setTimeout(nothing, 100);
    runtime.requestAnimationFrame(nothing);
    const sources = listSources(runtime.pending().map((timer) => ({ ...timer, handle: 1 })));
    const { entries } = listEntries(sources, new Set(sources.map(({ key }) => key)), 0, 10);
    assert.equal(new Set(entries.map(({ key }) => key)).size, 4);
  });

  function leakThroughHook() {
    const runtime = create({ dev: true });
    const useInterval = (delay) => runtime.setInterval(nothing, delay);
    const useClock = (delay) => useInterval(delay);
    const healthy = () => useClock(900);
    const leaky = (delay) => useClock(delay);
    for (let count = 0; count < 12; count++) healthy();
    for (let count = 0; count < 8; count++) leaky(300 + count);
    return runtime.pending();
  }

  it('tell apart the callers of one hook, at any depth, largest first', () => {
    const seen = listSources(leakThroughHook()).map(
      ({ timers, stack, caller, period, timeLeft }) => [
        timers.length,
        ...[stack[0], caller].map(({ text }) => text.split(' ')[0]),
        period,
        timeLeft,
      ],
    );
    assert.deepEqual(seen, [
      [12, 'useInterval', 'healthy', 900, 900],
      [8, 'useInterval', 'leaky', undefined, 300],
    ]);
  });

  it('are filtered by any frame of the stack, and keep the name of their caller', () => {
    const sources = listSources(leakThroughHook(), 'Leaky');
    assert.deepEqual(
      sources.map(({ timers, caller }) => [timers.length, caller.caller]),
      [[8, 'leaky']],
    );
  });

  it('keep those of one scope together, largest scope first', () => {
    const runtime = create();
    const { setTimeout, setInterval } = createScope({ runtime, label: 'socket' });
    for (const set of [setTimeout, setTimeout, setInterval, setInterval]) set(nothing, 10);
    for (let count = 0; count < 3; count++) runtime.setTimeout(nothing, 10);
    assert.deepEqual(
      listSources(runtime.pending()).map(({ scope }) => scope),
      ['socket', 'socket', undefined],
    );
  });

  it('go by label without dev', () => {
    assert.deepEqual(sizes(sourcesOf(['b', 'c', 'a', 'c'])), ['c 2', 'a 1', 'b 1']);
  });

  it('have each label of their timers, and claim no policy that they do not share', () => {
    const runtime = create({ dev: true });
    for (const label of ['run', 'pause']) runtime.schedule(nothing, { label, background: label });
    const [{ labels, policy }] = listSources(runtime.pending());
    assert.deepEqual([[...labels], policy], [['run', 'pause'], 'mixed']);
  });

  it('are filtered by text in any case, or by an exact handle', () => {
    const labels = ['Poll', 'save', 'Poll'];
    assert.deepEqual(sizes(sourcesOf(labels, ' pOL ')), ['Poll 2']);
    const { handle } = sourcesOf(labels)[0].timers[1];
    assert.deepEqual(sizes(sourcesOf(labels, `#${handle}`)), ['Poll 1']);
  });

  it("are found by a row's title, as it is shown", () => {
    const timers = leakThroughHook();
    for (const source of listSources(timers)) {
      assert.deepEqual(listSources(timers, titleOfSource(source)), [source]);
    }
    assert.deepEqual(listSources(timers, titleOfTimer(timers[3]))[0].timers, [timers[3]]);
  });

  it('can keep an earlier order, with new ones last', () => {
    const sources = keepOrder(sourcesOf(['c', 'c', 'c', 'b', 'b', 'a']), sourcesOf(['a', 'b']));
    assert.deepEqual(sizes(sources), ['a 1', 'b 2', 'c 3']);
  });

  it('put every row on exactly one page', () => {
    const sources = sourcesOf([...'aaaaabbbbcd']);
    const open = new Set([sources[0].key, sources[2].key]);
    const { entries, total } = listEntries(sources, open, 0, Infinity);
    assert.deepEqual([entries.length, total], [10, 10]);
    for (const size of [1, 3, 4]) {
      const paged = [];
      for (let start = 0; start < total; start += size) {
        paged.push(...listEntries(sources, open, start, start + size).entries);
      }
      assert.deepEqual(paged, entries);
    }
  });

  it('can be cancelled, whatever their kind', () => {
    const runtime = create();
    runtime.setTimeout(nothing, 10);
    runtime.setInterval(nothing, 10);
    runtime.setImmediate(nothing);
    runtime.requestAnimationFrame(nothing);
    runtime.requestIdleCallback(nothing);
    assert.equal(listSources(runtime.pending()).length, 5);
    cancelTimers(runtime, runtime.pending());
    assert.deepEqual(runtime.pending(), []);
  });
});
