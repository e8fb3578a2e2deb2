import 'frame-timers/auto';
import assert from 'node:assert/strict';
import * as query from '@tanstack/react-query';
import * as frameTimers from 'frame-timers';
import * as testing from 'frame-timers/testing';
import lodash from 'lodash';
import React from 'react';
import * as rxjs from 'rxjs';
import { afterEach, describe, it, vi } from 'vitest';
import createApp from './app.cjs';
import declareCases from './cases.cjs';
import declareLeakCases from './leaks.cjs';

const libraries = { React, lodash, rxjs, query, frameTimers, testing };
if ('document' in globalThis) {
  libraries.rtl = await import('@testing-library/react');
  libraries.userEvent = (await import('@testing-library/user-event')).default;
  // Testing Library does this itself where the runner's functions are globals.
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
} else {
  frameTimers.install();
}

const fakeTimers = {
  start: () => vi.useFakeTimers(),
  advance: (ms) => vi.advanceTimersByTimeAsync(ms),
  stop: () => vi.useRealTimers(),
};
declareCases(
  { describe, it, afterEach, assert, fakeTimers },
  { ...libraries, app: createApp(libraries) },
);
if ('document' in globalThis) declareLeakCases({ it, assert }, libraries);
