/* global describe, it */
import assert from 'node:assert/strict';
import { node, tool } from './support/commands.js';
import { runnersProject } from './support/projects.js';

/** Vitest and Jest print the same report. */
async function passedIn(script, ...args) {
  const output = await tool(await runnersProject(), script, ...args);
  const { numPassedTests, numTotalTests } = JSON.parse(output.slice(output.indexOf('{"num')));
  assert.equal(numPassedTests, numTotalTests);
  return numPassedTests;
}

const vitest = (...args) =>
  passedIn('vitest/vitest.mjs', 'run', 'vitest.test', '--reporter=json', ...args);
const jest = (...args) =>
  passedIn(
    'jest/bin/jest.js',
    '--env=jsdom',
    '--json',
    '--testRegex=jest.test.cjs',
    '--no-cache',
    ...args,
  );

const WITH_DOM = 19;
const WITHOUT_DOM = 13;

describe("an app's own tests pass, with no set-up of ours,", () => {
  for (const environment of ['jsdom', 'happy-dom']) {
    it(`in Vitest with ${environment}`, async () => {
      assert.equal(await vitest(`--environment=${environment}`), WITH_DOM);
    });
  }

  it('in Vitest with Node, in a shuffled order', async () => {
    assert.equal(await vitest('--sequence.shuffle.tests', '--sequence.seed=3'), WITHOUT_DOM);
  });

  it('in Jest with jsdom', async () => assert.equal(await jest(), WITH_DOM + 1));

  it('in Jest with jsdom, in a shuffled order', async () => {
    assert.equal(await jest('--randomize', '--seed=3'), WITH_DOM + 1);
  });

  it('in Jest with its legacy fake timers', async () => {
    const args = ['--env=jsdom', '--json', '--testRegex=legacy.test.cjs'];
    assert.equal(await passedIn('jest/bin/jest.js', ...args), 3);
  });

  it("in Node's own runner, which then exits", async () => {
    const report = await node(
      await runnersProject(),
      '--test',
      '--test-reporter=tap',
      'node.test.js',
    );
    assert.match(report, new RegExp(`^# pass ${WITHOUT_DOM + 1}$`, 'm'));
  });
});

describe("a fake clock of Node's own runner", () => {
  it('drives a sleep when it is there before frame-timers loads', async () => {
    assert.equal(await node(await runnersProject(), 'mock-timers-first.js'), 'not yet,slept\n');
  });
});

describe('a server that renders the app', () => {
  it("keeps Node's timers, and exits", async () => {
    const { html, keptTimers } = JSON.parse(await node(await runnersProject(), 'server.js'));
    assert.match(html, /Type to search/);
    assert.ok(keptTimers);
  });
});
