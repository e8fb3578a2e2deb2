import type { Options } from '../options.js';
import { startPage } from './index.js';

/** The plugin puts this script inside a function that has such a parameter. */
declare const FRAME_TIMERS_OPTIONS: Options;

startPage(FRAME_TIMERS_OPTIONS);
