import { Object, realm } from '../host/builtins.js';
import * as core from '../index.js';
import type { Options } from '../install/options.js';
import { startPage } from './index.js';

/** The plugin puts this script inside a function that has such parameters. */
declare const FRAME_TIMERS_OPTIONS: Options;
declare const FRAME_TIMERS_KEY: symbol;

// The app's own imports of `frame-timers` are taken from here, so that it ships one copy.
Object.defineProperty(realm, FRAME_TIMERS_KEY, { value: core, configurable: true });
startPage(FRAME_TIMERS_OPTIONS);
