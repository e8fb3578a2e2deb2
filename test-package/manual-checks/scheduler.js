/* global callsOf */
import assert from 'node:assert/strict';
import { FORM } from './shared.js';

/** The runner needs Chromium's own scheduler until the sample has started. */
const AS_IN_SAFARI = `for (const name of ['scheduler', 'TaskController', 'TaskSignal']) delete self[name];`;

export default [
  [
    'docs/scheduler.md',
    ['renderAll'],
    'the job renders each row, where the engine has no scheduler',
    async (code, run) => {
      const check = () => [callsOf('render'), `${scheduler.yield}`.includes('[native code]')];
      const seen = await run.module(`const rows = [1, 2]; ${AS_IN_SAFARI}\n${code}`, check, FORM);
      assert.deepEqual(seen, [[[1], [2]], false]);
    },
  ],
  [
    'docs/scheduler.md',
    ['frame-timers-scheduler.min.js'],
    'the two tags put tasks on the loop',
    async (code, run) => {
      const label = await run.html(`<script>${AS_IN_SAFARI}</script>${code}`, {}, () => {
        scheduler.yield();
        return FrameTimers.getRuntime().pending()[0].label;
      });
      assert.equal(label, 'user-visible task');
    },
  ],
];
