/* An app's own tests, written as its team would. Those that use frame-timers' tools say so. */
module.exports = function declareCases(runner, libraries) {
  const { describe, it, afterEach, assert, fakeTimers } = runner;
  const { app, React, lodash, rxjs, query, frameTimers, testing, rtl, userEvent } = libraries;
  const after = (set, ...args) => new Promise((resolve) => set(resolve, ...args));
  const inDom = rtl === undefined ? () => {} : it;

  async function searchForCats() {
    rtl.render(React.createElement(app.Search));
    await rtl.screen.findByText('Type to search');
    await userEvent.type(rtl.screen.getByRole('textbox'), 'black cats');
  }

  function onRealTimers() {
    it('fires each kind of timer', async () => {
      const runtime = frameTimers.getRuntime();
      const kinds = [setTimeout, setImmediate, requestAnimationFrame, requestIdleCallback];
      kinds.push(runtime.setTimeout, runtime.setImmediate, runtime.requestAnimationFrame);
      await Promise.all([app.sleep(10), ...kinds.map((set) => after(set))]);
      assert.equal(runtime.pending().length, 0);
    });

    it("cancels the runtime's timer with the global function", async () => {
      let calls = 0;
      const { schedule, dispose } = frameTimers.getRuntime();
      clearInterval(schedule(() => calls++, { delay: 5, repeat: true }));
      await after(setTimeout, 30);
      dispose();
      assert.equal(calls, 0);
    });

    inDom('searches as the user types', async () => {
      await searchForCats();
      assert.ok(await rtl.screen.findByText('Results for black cats', {}, { timeout: 4000 }));
    });
  }

  /** `advance` resolves once that much time has passed. */
  function onAnyClock(start, advance) {
    for (const round of ['once', 'again']) {
      it(`sleeps ${round}, beside a timer that the test leaves behind`, async () => {
        start();
        const log = [];
        app.sleep(5000).then(() => log.push('slept'));
        app.sleep(9000).then(() => log.push('left behind'));
        await advance(4999);
        log.push('not yet');
        await advance(1);
        assert.equal(log.join(), 'not yet,slept');
        assert.equal(frameTimers.getRuntime().pending().length, 1);
      });
    }

    it("drives lodash's debounce and RxJS", async () => {
      start();
      const log = [];
      lodash.debounce(() => log.push('debounced'), 250)();
      rxjs
        .interval(100)
        .pipe(rxjs.take(3))
        .subscribe((count) => log.push(count));
      await advance(60_000);
      assert.equal(log.join(), '0,1,debounced,2');
    });

    it('drives the functions that frame-timers adds', async () => {
      start();
      const log = [];
      setImmediate(() => log.push('immediate'));
      requestAnimationFrame(() => log.push('frame'));
      requestIdleCallback(() => log.push('idle'));
      await advance(100);
      assert.equal(log.sort().join(), 'frame,idle,immediate');
    });
  }

  afterEach(() => rtl?.cleanup());
  describe('on real timers', onRealTimers);

  describe("on the runner's fake timers", () => {
    afterEach(() => void fakeTimers.stop());
    onAnyClock(fakeTimers.start, fakeTimers.advance);
  });

  describe('on installVirtualTime', () => {
    let time;
    const start = (options) => void (time = testing.installVirtualTime(options));
    afterEach(() => time.restore());
    onAnyClock(start, (ms) => time.advance(ms));

    it("retries a query after TanStack Query's waits", async () => {
      start({ now: 0 });
      const tries = [];
      const queryFn = async () => {
        if (tries.push(Date.now()) < 3) throw new Error('The server is down.');
        return 'up';
      };
      const result = new query.QueryClient().fetchQuery({ queryKey: [], queryFn, retry: 2 });
      await time.advance(10_000);
      assert.equal(`${await result} ${tries}`, 'up 0,1000,3000');
    });

    inDom('runs a debounce while the tab is hidden', async () => {
      start();
      await searchForCats();
      time.hide();
      await rtl.act(() => time.advance(1000));
      assert.equal(rtl.screen.queryByText('Type to search'), null);
    });

    inDom('holds that debounce under pause', async () => {
      start({ background: 'pause' });
      await searchForCats();
      assert.equal(time.now(), 0);
      time.hide();
      await rtl.act(() => time.advance(60_000));
      assert.equal(document.visibilityState, 'hidden');
      assert.ok(rtl.screen.getByText('Type to search'));
      time.show();
      await rtl.act(() => time.advance(0));
      assert.ok(rtl.screen.getByText('Loading'));
    });

    inDom('lets findBy wait out a debounce, or fail', async () => {
      start();
      await searchForCats();
      assert.ok(await rtl.screen.findByText('Results for black cats'));
      const missing = rtl.screen.findByText('Dogs', {}, { timeout: 100 });
      await assert.rejects(missing, /Unable to find/);
    });
  });

  describe('on real timers again', onRealTimers);
};
