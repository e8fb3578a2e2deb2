import assert from 'node:assert/strict';

const AS_IN_SAFARI =
  '<script>delete self.requestIdleCallback; delete self.cancelIdleCallback</script>';

const useBoth = () =>
  Promise.all([
    new Promise((resolve) => setImmediate(resolve, 'immediate')),
    new Promise((resolve) => requestIdleCallback(({ didTimeout }) => resolve(didTimeout))),
    typeof FrameTimers,
  ]);
const BOTH_RAN = ['immediate', false, 'undefined'];

export default [
  [
    'docs/missing.md',
    ['frame-timers-missing.min.js'],
    'the tag adds both functions',
    async (code, run) =>
      assert.deepEqual(await run.html(AS_IN_SAFARI + code, {}, useBoth), BOTH_RAN),
  ],
  [
    'docs/missing.md',
    ['timeRemaining'],
    'the import adds both functions, and the idle work runs every job',
    async (code, run) => {
      const jobs = `self.ran = new Promise((resolve) => (self.jobs = [() => {}, () => resolve('last')]));`;
      assert.equal(await run.module(jobs + code, () => self.ran, AS_IN_SAFARI), 'last');
      assert.deepEqual(await run.evaluate(useBoth), BOTH_RAN);
    },
  ],
];
