/* Random programs, judged against the contract. `npm run test:model` tries new ones. */
import fc from 'fast-check';
import { POLICIES, programs } from './test-support/model/programs.js';
import { runProgram } from './test-support/model/run-program.js';

/** For each policy. */
const numRuns = Number(process.env.MODEL_RUNS ?? 300);
const asked = process.env.MODEL_SEED ?? '1';
const seed = asked === 'new' ? Math.floor(Math.random() * 1e6) : Number(asked);

describe(`a random program of seed ${seed}`, () => {
  for (const [index, policy] of POLICIES.entries()) {
    it(`has each callback run once, in time and in order, and ends asleep, under ${policy}`, () =>
      fc.assert(
        fc.asyncProperty(programs, (program) => runProgram(policy, program)),
        { numRuns, seed: seed * POLICIES.length + index, includeErrorInReport: true },
      )).timeout(60_000 + numRuns * 100);
  }
});
