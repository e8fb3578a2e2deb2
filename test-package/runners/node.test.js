import assert from 'node:assert/strict';
import { afterEach, describe, it, mock } from 'node:test';
import { install as installSinon } from '@sinonjs/fake-timers';
import * as query from '@tanstack/react-query';
import * as frameTimers from 'frame-timers';
import * as testing from 'frame-timers/testing';
import lodash from 'lodash';
import React from 'react';
import * as rxjs from 'rxjs';
import createApp from './app.cjs';
import declareCases from './cases.cjs';

frameTimers.install();

let clock;
const fakeTimers = {
  start: () => (clock = installSinon({ toNotFake: ['nextTick', 'queueMicrotask'] })),
  advance: (ms) => clock.tickAsync(ms),
  stop: () => clock.uninstall(),
};
const libraries = { React, lodash, rxjs, query, frameTimers, testing };
const app = createApp(libraries);
declareCases({ describe, it, afterEach, assert, fakeTimers }, { ...libraries, app });

describe("on Node's own mock timers", () => {
  afterEach(() => mock.timers.reset());
  it('sleeps', async () => {
    mock.timers.enable();
    const slept = app.sleep(3_600_000).then(() => 'slept');
    mock.timers.tick(3_600_000);
    assert.equal(await slept, 'slept');
  });
});
