/* What `frame-timers/next` is in a browser. */
import { startPage } from './index.js';

/** Next.js puts in the value that `withFrameTimers` has given it. */
declare const process: { env: { FRAME_TIMERS_OPTIONS?: string } };

startPage(JSON.parse(process.env.FRAME_TIMERS_OPTIONS ?? '{}'));
