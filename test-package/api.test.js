/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describeApi, SNAPSHOT } from './support/describe-api.js';

describe('the public API', () => {
  it('matches its snapshot', async () => {
    const snapshot = readFileSync(SNAPSHOT, 'utf8').replaceAll('\r\n', '\n');
    const advice = 'The API has changed. If that is meant, run "npm run api:update".';
    assert.equal(await describeApi(), snapshot, advice);
  });

  it("declares none of the core's internals", async () => {
    const internals = /\b(Timer|Timing|Core|Traits|Hooks|FUNCTION_NAMES|privateHandles)\b/g;
    assert.deepEqual((await describeApi()).match(internals), null);
  });
});
