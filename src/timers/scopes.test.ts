import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, createScope } from '../index.js';
import { createPage } from '../test-support/page.js';

const KINDS = ['immediate', 'idle', 'frame', 'observer', 'timeout', 'interval', 'schedule'];

function setEachKind(scope, mark) {
  const observer = scope.observeFrames(() => (observer.stop(), mark('observer')()));
  const interval = scope.setInterval(
    () => (scope.clearInterval(interval), mark('interval')()),
    200,
  );
  scope.setTimeout(mark('timeout'), 100);
  scope.schedule(mark('schedule'), { delay: 300 });
  scope.setImmediate(mark('immediate'));
  scope.requestAnimationFrame(mark('frame'));
  scope.requestIdleCallback(mark('idle'), { timeout: 50 });
}

describe('a scope', () => {
  let page;
  beforeEach(() => (page = createPage()));

  it("gives its timers its policy and label, under the runtime's handles", async () => {
    const { setInterval, schedule, pending } = page.createScope({
      background: 'run',
      label: 'socket',
    });
    const handle = setInterval(page.mark(), 300);
    schedule(page.mark(), { delay: 100, background: 'pause', label: 'own' });
    page.setTimeout(page.mark(), 100);
    assert.deepEqual(
      pending().map(({ policy, label, scope }) => [policy, label, scope]),
      [
        ['run', 'socket', 'socket'],
        ['pause', 'own', 'socket'],
      ],
    );
    page.hide();
    await page.advance(700);
    page.clearInterval(handle);
    assert.deepEqual([page.times, pending().length], [[300, 600], 1]);
  });

  it('gives its timers its tolerance', async () => {
    page.createScope({ tolerance: 0.5 }).setTimeout(page.mark(), 100);
    page.schedule(page.mark(), { delay: 140, tolerance: 0.1 });
    await page.advance(200);
    assert.deepEqual(page.times, [140, 140]);
  });

  for (const when of ['before', 'during']) {
    it(`stops every kind that is set ${when} a pause, and wakes for none`, async () => {
      const scope = page.createScope();
      if (when === 'during') scope.pause();
      setEachKind(scope, page.mark);
      scope.pause();
      const handles = scope.pending().map(({ handle }) => handle);
      await page.advance(1000);
      assert.deepEqual([page.log, page.browser.agenda.size], [[], 0]);
      assert.deepEqual(
        scope
          .pending()
          .filter(({ held }) => held)
          .map(({ handle }) => handle),
        handles,
      );
      scope.resume();
      await page.advance(1000);
      assert.deepEqual(page.log.toSorted(), KINDS.toSorted());
      assert.deepEqual([page.times.slice(-3), scope.pending()], [[1100, 1200, 1300], []]);
    });
  }

  it('resumes with the time that was left, also when its own callback paused it', async () => {
    const scope = page.createScope();
    scope.setInterval(() => (page.mark()(), page.log.length === 1 && scope.pause()), 100);
    scope.setTimeout(page.mark(), 130);
    await page.advance(1000);
    assert.deepEqual(
      scope.pending().map(({ timeLeft }) => timeLeft),
      [100, 30],
    );
    scope.resume();
    await page.advance(200);
    assert.deepEqual(page.times, [100, 1030, 1100, 1200]);
  });

  it("keeps a pause out of an observer's delta, and leaves one that paused itself paused", async () => {
    const scope = page.createScope();
    scope.observeFrames(({ delta }) => page.log.push(Math.round(delta)));
    scope.observeFrames(assert.fail).pause();
    await page.advance(40);
    scope.pause();
    await page.advance(1000);
    scope.resume();
    await page.advance(20);
    assert.deepEqual(page.log, [17, 17, 17]);
  });

  it('cancels for good when it is disposed of', async () => {
    const scope = page.createScope();
    setEachKind(scope, page.mark);
    const sleeps = [scope.sleep(100)];
    const { signal } = scope;
    scope[Symbol.dispose]();
    scope.resume();
    setEachKind(scope, page.mark);
    sleeps.push(scope.sleep(100));
    for (const sleep of sleeps) await assert.rejects(sleep, { name: 'AbortError' });
    await page.advance(1000);
    assert.deepEqual([page.log, page.pending(), signal.aborted], [[], [], true]);
  });

  it("is disposed of by its signal, with that one's reason, and leaves no listener", () => {
    const [parent, other] = [new AbortController(), new AbortController()];
    const early = page.createScope({ signal: parent.signal });
    early.setTimeout(page.mark(), 100);
    parent.abort('left');
    const late = page.createScope({ signal: parent.signal });
    page.createScope({ signal: other.signal }).dispose();
    assert.deepEqual(
      [early.signal.reason, late.signal.reason, page.pending()],
      ['left', 'left', []],
    );
    assert.deepEqual(getEventListeners(other.signal, 'abort'), []);
  });

  it('pauses on a fake clock too', () => {
    const clock = installFakes({ toNotFake: ['nextTick', 'queueMicrotask'] });
    try {
      const scope = createScope({ runtime: createRuntime() });
      setEachKind(scope, (name) => () => page.log.push(name));
      scope.pause();
      clock.tick(1000);
      assert.deepEqual(page.log, []);
      scope.resume();
      clock.tick(299);
      assert.equal(page.log.length, KINDS.length - 1);
      clock.tick(1);
      assert.deepEqual(page.log.toSorted(), KINDS.toSorted());
    } finally {
      clock.uninstall();
    }
  });

  it('refuses bad options', () => {
    assert.throws(
      () => page.createScope({ background: 'page' }),
      /background must be .*, not "page"/,
    );
    assert.throws(() => page.createScope({ delay: 1 }), /not "delay"/);
  });
});
