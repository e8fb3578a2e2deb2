export type { PollOptions } from './options.js';
export { poll } from './poll.js';
export type { Poll, PollRun } from './poll.js';
