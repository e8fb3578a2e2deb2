/* Random programs, judged against the contract. `npm run test:model` tries new ones. */
import fc from 'fast-check';
import { programs } from '../test-support/model/programs.js';
import { runProgram } from '../test-support/model/run-program.js';
import { POLICIES } from './settings.js';

/** For each policy on each kind of host. */
const numRuns = Number(process.env.MODEL_RUNS ?? 60);
const asked = process.env.MODEL_SEED ?? '1';
const seed = asked === 'new' ? Math.floor(Math.random() * 1e6) : Number(asked);
const cases = ['browser', 'virtual', 'foreign'].flatMap((kind) =>
  POLICIES.map((policy) => [kind, policy]),
);

describe(`a random program of seed ${seed}`, () => {
  for (const [index, [kind, policy]] of cases.entries()) {
    it(`has each callback run once, in time and in order, under ${policy} on a ${kind} host`, () =>
      fc.assert(
        fc.asyncProperty(programs, (program) => runProgram(kind, policy, program)),
        { numRuns, seed: seed * cases.length + index, includeErrorInReport: true },
      )).timeout(60_000 + numRuns * 100);
  }
});
