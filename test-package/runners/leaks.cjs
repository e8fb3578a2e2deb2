/* What `watchTimers` sees in a simulated DOM. */
module.exports = function declareLeakCases({ it, assert }, { frameTimers, testing }) {
  it('finds each kind of leak once, with its line, and none that was cleaned up', async () => {
    frameTimers.install({ dev: true });
    const watch = testing.watchTimers();
    try {
      await new Promise((resolve) => window.setTimeout(resolve, 1));
      await new Promise((resolve) => requestAnimationFrame(resolve));
      clearInterval(window.setInterval(() => {}, 1000));
      window.localStorage.setItem('key', 'value');
      watch.expectNone();

      window.setInterval(() => {}, 1000);
      requestAnimationFrame(() => {});
      requestIdleCallback(() => {});
      frameTimers.getRuntime().sleep(1000);
      const kinds = watch.pending().map(({ kind }) => kind);
      assert.equal(`${kinds.sort()}`, 'animationFrame,idleCallback,interval,timeout');
      assert.throws(watch.expectNone, /interval, every 1000 ms, made\n.*leaks\.cjs.*:\d+/);
    } finally {
      watch.restore();
    }
  });
};
