import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, createScope } from '../index.js';
import { hooksOf } from '../timers/hooks.js';

const DAY = 86_400_000;

describe('a runtime under Node, with a fake clock,', () => {
  let clock, runtime, log;
  const fake = () => installFakes({ now: 0, toNotFake: ['nextTick', 'queueMicrotask'] });
  const mark = (name) => () => void log.push(`${name} ${Date.now()}`);

  beforeEach(() => {
    runtime = createRuntime({ background: 'pause' });
    clock = fake();
    log = [];
  });
  afterEach(() => clock.uninstall());

  it("gives the ticks of the clock's own functions, within a synchronous call", () => {
    function record({ setTimeout, setInterval, setImmediate, clearInterval }) {
      clock.reset();
      const handles = [setInterval(mark('a'), 100), setInterval(mark('b'), 100)];
      handles.push(setInterval(mark('frame-like'), 16), setInterval(mark('fast'), 1));
      setImmediate(mark('immediate'));
      let links = 0;
      setTimeout(function link() {
        mark('link')();
        if (++links < 10) setTimeout(link);
      });
      clock.tick(1000);
      handles.forEach((handle) => clearInterval(handle));
      assert.equal(clock.countTimers(), 0);
      return log.splice(0);
    }
    assert.deepEqual(record(runtime), record(globalThis));
  });

  it("throws a callback's error from the tick, and goes on", () => {
    runtime.setTimeout(() => assert.fail('broken'), 10);
    runtime.setTimeout(mark('next'), 10);
    assert.throws(() => clock.tick(10), /broken/);
    assert.deepEqual(log, ['next 10']);
  });

  it('leaves the timers of a clock that has gone with that clock', async () => {
    runtime.setTimeout(mark('stale'), 100);
    runtime.requestAnimationFrame(mark('stale frame'));
    clock.uninstall();
    clock = fake();
    const slept = runtime.sleep(5000).then(mark('slept'));
    runtime.requestAnimationFrame(mark('frame'));
    const timeouts = runtime.pending().filter(({ kind }) => kind === 'timeout');
    assert.deepEqual(
      timeouts.map(({ timeLeft }) => timeLeft),
      [5000],
    );
    clock.tick(5000);
    await slept;
    assert.deepEqual(log, ['frame 16', 'slept 5000']);
  });

  it('shares its handles with the global functions', () => {
    clearTimeout(runtime.schedule(mark('ours'), { delay: 10 }));
    clearInterval(runtime.schedule(mark('ours'), { delay: 10, repeat: true }));
    runtime.clearTimeout(setTimeout(mark('theirs'), 10));
    runtime.clearImmediate(setImmediate(mark('theirs')));
    assert.equal(clock.countTimers(), 0);
  });

  it('holds timers under pause, and fires the overdue ones once, in order', () => {
    runtime.setTimeout(mark('late'), 500);
    runtime.setInterval(mark('tick'), 300);
    runtime.schedule(mark('run'), { delay: 400, background: 'run' });
    runtime.requestIdleCallback(mark('idle'));
    runtime.enterBackground();
    clock.tick(1000);
    assert.deepEqual(
      runtime.pending().map(({ held }) => held),
      [true, true, true],
    );
    runtime.leaveBackground();
    clock.tick(300);
    assert.deepEqual(log, ['run 400', 'tick 1000', 'idle 1001', 'late 1001', 'tick 1300']);
  });

  it('lets the global function cancel a timer whose scope has been paused and resumed', () => {
    const scope = createScope({ runtime });
    const handles = [scope.setTimeout(mark('timeout'), 100), scope.setInterval(mark('tick'), 100)];
    scope.pause();
    clock.tick(50);
    scope.resume();
    handles.forEach((handle) => clearTimeout(handle));
    clock.tick(1000);
    assert.deepEqual(log, []);
  });

  it('stops the countdown under freeze', () => {
    runtime.schedule(mark('tick'), { delay: 100, repeat: true, background: 'freeze' });
    clock.tick(140);
    runtime.enterBackground();
    runtime.schedule(mark('once'), { delay: 30, background: 'freeze' });
    clock.tick(1000);
    assert.deepEqual(
      runtime.pending().map(({ timeLeft }) => timeLeft),
      [60, 30],
    );
    runtime.leaveBackground();
    clock.tick(160);
    assert.deepEqual(log, ['tick 100', 'once 1170', 'tick 1200', 'tick 1300']);
  });

  it('holds an awaited chain of zero-delay timeouts once it is deep', async () => {
    runtime.enterBackground();
    let links = 0;
    (async () => {
      for (; links < 50; links++) await new Promise((resolve) => runtime.setTimeout(resolve));
    })();
    await clock.tickAsync(100);
    assert.equal(links, 6);
  });

  it('waits for longer than a native delay can', () => {
    runtime.schedule(mark('month'), { delay: 30 * DAY });
    clock.tick(31 * DAY);
    assert.deepEqual(log, [`month ${30 * DAY}`]);
  });

  it('fires a wall-clock timer within a second of a jump of the date', () => {
    runtime.schedule(() => log.push(performance.now()), { delay: DAY, clock: 'wall' });
    clock.setSystemTime(2 * DAY);
    clock.tick(1000);
    assert.equal(log.length, 1);
    assert.equal(clock.countTimers(), 0);
  });

  it('ends an idle callback that loops on its deadline', () => {
    runtime.requestIdleCallback((deadline) => {
      log.push(Math.round(deadline.timeRemaining()));
      while (deadline.timeRemaining() > 0);
    });
    clock.tick(1);
    assert.deepEqual(log, [50]);
  });

  it('asks nothing of the clock once it is disposed of', () => {
    runtime.schedule(mark(''), { delay: DAY, repeat: true, clock: 'wall' });
    runtime.observeFrames(mark(''));
    runtime.requestIdleCallback(mark(''));
    runtime.setImmediate(mark(''));
    runtime.dispose();
    assert.equal(clock.countTimers(), 0);
  });
});

describe("a runtime on Node's own timers", () => {
  for (const steps of [
    ['pause', 'resume', 'clear'],
    ['clear', 'pause', 'resume'],
    ['pause', 'clear', 'resume'],
    ['pause', 'wait', 'resume', 'clear'],
    ['pause', 'wait', 'clear', 'resume'],
  ]) {
    it(`lets the global function cancel a scope's timers after: ${steps.join(', ')}`, async () => {
      const scope = createScope({ runtime: createRuntime() });
      const log = [];
      const handles = [scope.setTimeout, scope.setInterval].map((set) =>
        set(() => log.push(set.name), 10),
      );
      const last = scope.sleep(30);
      const actions = {
        ...scope,
        wait: () => sleep(25),
        clear: () => handles.forEach((one) => clearTimeout(one)),
      };
      for (const step of steps) await actions[step]();
      await last;
      assert.deepEqual([log, scope.pending()], [[], []]);
    });
  }

  it('forgets the timeouts that the global function has cleared', () => {
    const runtime = createRuntime();
    for (let count = 0; count < 10_000; count++) clearTimeout(runtime.setTimeout(() => {}, 60_000));
    assert.deepEqual(runtime.pending(), []);
    assert.ok(hooksOf(runtime).timing().tables.timeout.size < 100);
  });
});
