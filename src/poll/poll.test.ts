/* global fire, reported */
import assert from 'node:assert/strict';
import { createPage } from '../test-support/page.js';
import { useGlobals } from '../test-support/globals.js';
import { startPoll, windowGlobals } from '../test-support/poll.js';
import { poll } from './index.js';

const gapsOf = (times) => times.slice(1).map((time, index) => time - times[index]);
const failWith = (details?) => () => Promise.reject(Object.assign(new Error('down'), details));

describe('poll', () => {
  useGlobals(windowGlobals);

  it('runs at once, and then an interval after each run ends', async () => {
    const page = createPage();
    const { starts, values } = startPoll((count) => page.sleep(1500).then(() => count), {}, page);
    await page.advance(5000);
    assert.deepEqual(
      [starts, values],
      [
        [0, 2500, 5000],
        [1, 2],
      ],
    );
  });

  it('waits first if it is not immediate, and takes each interval from the last value', async () => {
    const { page, starts } = startPoll((count) => count * 100, {
      immediate: false,
      interval: (ms) => ms ?? 50,
    });
    await page.advance(400);
    assert.deepEqual(starts, [50, 150, 350]);
  });

  it('doubles its wait after each failure, with jitter, up to a limit, until a success', async () => {
    const attempts = [];
    const { page, starts, errors } = startPoll((count, { attempt }) => {
      attempts.push(attempt);
      if (count <= 6) throw new Error('down');
    });
    await page.advance(50_000);
    const gaps = gapsOf(starts);
    [2000, 4000, 8000, 10_000, 10_000, 10_000].forEach((longest, index) => {
      assert.ok(gaps[index] <= longest && gaps[index] >= 0.8 * longest, `${gaps}`);
    });
    assert.notEqual(gaps[3], gaps[4]);
    assert.deepEqual(
      [Math.round(gaps[6]), attempts.slice(0, 8), errors.length],
      [1000, [1, 2, 3, 4, 5, 6, 7, 1], 6],
    );
  });

  it('waits for refresh once its interval is false, and then goes on', async () => {
    const { page, starts, refresh } = startPoll((count) => count, {
      interval: (count) => count !== 2 && 1000,
    });
    await page.advance(5000);
    assert.deepEqual(page.pending(), []);
    refresh();
    await page.advance(1000);
    assert.deepEqual([starts, reported], [[0, 1000, 5000, 6000], []]);
  });

  it('aborts its run in silence for a restart, and joins it for an event', async () => {
    const page = createPage();
    const aborted = [];
    const { refresh, values, errors } = startPoll(
      (count, { signal }) =>
        page.sleep(100, { signal }).then(
          () => count,
          (error) => (aborted.push(count), Promise.reject(error)),
        ),
      {},
      page,
    );
    await page.advance(50);
    const answers = Promise.all([
      refresh(new Event('focus')),
      refresh({ restart: true }),
      refresh(null),
    ]);
    await page.advance(200);
    assert.deepEqual([await answers, values, errors, aborted], [[2, 2, 2], [2], [], [1]]);
  });

  for (const [interval, expected] of [
    [5000, [0, 30, 1030]],
    [0, [0, 30, 1030]],
    [700, [0, 30, 730, 1430]],
  ]) {
    it(`is not hurried by a retryAfter in seconds, at an interval of ${interval}`, async () => {
      const { page, starts } = startPoll(failWith({ retryAfter: 30 }), { interval });
      await page.advance(2000);
      assert.deepEqual(starts, expected);
    });
  }

  it('goes on after an error that cannot be read', async () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const { page, errors } = startPoll(() => Promise.reject(proxy));
    await page.advance(2500);
    assert.equal(errors.length, 2);
  });

  it('backs off from an interval of 0, and a retryAfter of 0, too', async () => {
    const { page, starts } = startPoll(failWith({ retryAfter: 0 }), { interval: 0 });
    await page.advance(2500);
    assert.equal(starts.length, 2);
  });

  it("obeys an error's retryAfter, past its limit and when it comes online", async () => {
    const { page, starts } = startPoll(failWith({ retryAfter: 60_000 }), { maxInterval: 2000 });
    await page.advance(10);
    fire('online');
    await page.advance(60_000);
    assert.deepEqual(starts, [0, 60_000]);
  });

  it('runs at once when it comes online only if it is failing', async () => {
    const page = createPage();
    const polls = [failWith(), () => 1].map((task) => startPoll(task, {}, page));
    await page.advance(10);
    fire('online');
    assert.deepEqual(
      polls.map(({ starts }) => starts),
      [[0, 10], [0]],
    );
  });

  it('aborts a run at its timeout, in a hidden page too, and drops its late value', async () => {
    const page = createPage();
    let signal;
    const slow = (_, run) => ((signal = run.signal), page.sleep(3000, { background: 'run' }));
    const { values, errors } = startPoll(slow, { timeout: 1000, background: 'pause' }, page);
    page.hide();
    await page.advance(5000);
    assert.deepEqual([values, errors, signal.reason.name], [[], [signal.reason], 'TimeoutError']);
  });

  it('leaves the signal of a run that succeeded alone, so that its body can be read', async () => {
    const { page, values, stop } = startPoll((_, { signal }) => signal);
    await page.advance(1000);
    stop();
    assert.deepEqual(
      values.map(({ aborted }) => aborted),
      [false, false],
    );
  });

  it('goes on while the page is hidden, but under pause is held, and runs on return', async () => {
    const page = createPage();
    const polls = [{ background: 'pause' }, {}].map((options) => startPoll(() => 1, options, page));
    await page.advance(10);
    page.hide();
    await page.advance(2490);
    page.show();
    await page.advance(0);
    assert.deepEqual(
      polls.map(({ starts }) => starts),
      [
        [0, 2500],
        [0, 1000, 2000],
      ],
    );
  });

  describe('in a hidden document', () => {
    useGlobals(() => ({ document: { visibilityState: 'hidden' } }));

    it('stops when the grace ends, though each response could start another', async () => {
      const page = createPage({ background: 'pause', grace: 5000 });
      let respond;
      const { starts, stop } = startPoll(
        () => new Promise((resolve) => (respond = resolve)),
        {},
        page,
      );
      page.hide();
      for (let second = 0; second < 20; second++) {
        await page.advance(1000);
        respond();
      }
      assert.deepEqual(starts, [0, 2000, 3000, 4000]);
      stop();
      assert.deepEqual(page.pending(), []);
    });
  });

  it('refreshes now, or joins the run under way, and counts the interval from there', async () => {
    const page = createPage();
    const { starts, refresh } = startPoll((count) => page.sleep(100).then(() => count), {}, page);
    await page.advance(500);
    const both = Promise.all([refresh(), refresh()]);
    await page.advance(1100);
    assert.deepEqual(
      [await both, starts],
      [
        [2, 2],
        [0, 500, 1600],
      ],
    );
  });

  it("rejects a refresh with its run's failure, or when the poll stops", async () => {
    await assert.rejects(startPoll(failWith()).refresh(), /down/);
    const { refresh, stop } = startPoll(() => new Promise(() => {}));
    const joined = refresh();
    stop();
    for (const promise of [joined, refresh()])
      await assert.rejects(promise, { name: 'AbortError' });
  });

  it('stops by using, and by its signal', async () => {
    const page = createPage();
    const controller = new AbortController();
    const polls = [{}, { signal: controller.signal }, { signal: AbortSignal.abort() }].map(
      (options) => startPoll(failWith(), options, page),
    );
    await page.advance(0);
    polls[0].controls[Symbol.dispose]();
    controller.abort();
    fire('online');
    assert.deepEqual([polls.map(({ starts }) => starts.length), page.pending()], [[1, 1, 0], []]);
  });

  it('reports what nobody handles, and goes on', async () => {
    const onValue = () => assert.fail('in onValue');
    const task = (count) => (count === 3 ? assert.fail('in the task') : count);
    const interval = (count) => (count === 2 ? NaN : 100);
    const { page, starts } = startPoll(task, { onValue, onError: undefined, interval });
    await page.advance(400);
    assert.deepEqual(
      reported.slice(0, 4).map(({ message }) => message),
      [
        'in onValue',
        "frame-timers: interval's result must be a finite number >= 0, or false, not NaN.",
        'in onValue',
        'in the task',
      ],
    );
    assert.equal(starts.length, 4);
  });

  for (const [options, message] of [
    [undefined, /options must be an object/],
    [{}, /interval must be a finite number >= 0, or a function, not undefined/],
    [{ interval: '5s' }, /interval must be .* not "5s"/],
    [{ interval: 1, timeout: 0 }, /timeout must be a finite number > 0/],
    [{ interval: 1, shared: true }, /shared must be a string/],
    [{ interval: 1, user: { id: 7 } }, /user must be .* not an object/],
    [{ interval: 1, user: NaN }, /user must be .* not NaN/],
    [{ interval: 1, user: '' }, /user must be .* not ""/],
    [{ interval: 1, onvalue() {} }, /not "onvalue"/],
  ]) {
    it(`refuses a bad option at once: ${message.source}`, () => {
      assert.throws(() => poll(() => {}, options), { name: 'TypeError', message });
    });
  }
});
