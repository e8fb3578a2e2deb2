/* The model test on a new seed, at length. `MODEL_SEED` repeats a run, and `MODEL_RUNS` sizes it. */
import { run } from './lib/run.js';

const env = { MODEL_SEED: 'new', MODEL_RUNS: '2000', ...process.env };
const { ok } = await run(
  'npx',
  ['mocha', '--node-option', 'import=tsx', 'src/timers/model.test.ts'],
  {
    env,
  },
);
process.exitCode = ok ? 0 : 1;
