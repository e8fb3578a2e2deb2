/* eslint-disable @typescript-eslint/no-require-imports -- This is a CommonJS user. */
/* global describe, it, afterEach, jest */
require('frame-timers/auto');

const assert = require('node:assert/strict');
const libraries = {
  React: require('react'),
  lodash: require('lodash'),
  rxjs: require('rxjs'),
  query: require('@tanstack/react-query'),
  frameTimers: require('frame-timers'),
  testing: require('frame-timers/testing'),
  rtl: require('@testing-library/react'),
  userEvent: require('@testing-library/user-event').default,
};
const fakeTimers = {
  start: () => jest.useFakeTimers(),
  advance: (ms) => jest.advanceTimersByTimeAsync(ms),
  stop: () => jest.useRealTimers(),
};
require('./cases.cjs')(
  { describe, it, afterEach, assert, fakeTimers },
  { ...libraries, app: require('./app.cjs')(libraries) },
);
require('./leaks.cjs')({ it, assert }, libraries);

it('lets React go on after fake timers have gone with its work pending', async () => {
  const { unstable_scheduleCallback: post, unstable_NormalPriority: normal } = require('scheduler');
  jest.useFakeTimers();
  post(normal, () => {});
  jest.useRealTimers();
  assert.equal(await new Promise((resolve) => post(normal, () => resolve('ran'))), 'ran');
});
