/*
 * Random programs, judged against the contract. For a long run, or another seed:
 *
 *   MODEL_RUNS=20000 MODEL_SEED=7 npx mocha --node-option import=tsx src/model.test.ts
 */
import fc from 'fast-check';
import { POLICIES, programs } from './test-support/model/programs.js';
import { runProgram } from './test-support/model/run-program.js';

/** For each policy. */
const numRuns = Number(process.env.MODEL_RUNS ?? 300);
const seed = Number(process.env.MODEL_SEED ?? 1);

describe('a random program', () => {
  for (const [index, policy] of POLICIES.entries()) {
    it(`has each callback run once, in time and in order, and ends asleep, under ${policy}`, () =>
      fc.assert(
        fc.asyncProperty(programs, (program) => runProgram(policy, program)),
        { numRuns, seed: seed * POLICIES.length + index, includeErrorInReport: true },
      )).timeout(60_000 + numRuns * 100);
  }
});
