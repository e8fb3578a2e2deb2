import * as jobs from './jobs/index.js';
import { cancelEarly } from 'early-vendor';
import './hot.js';

let onTick = () => {};
setInterval(() => onTick(), 200);

self.part = {
  ...jobs,
  /** The app's own interval, which must pause. */
  ownInterval: async () => () => new Promise((resolve) => (onTick = resolve)),
  /** A package that saved `clearTimeout` as it loaded must have saved ours. */
  cancelledTimer: async () => () => new Promise((resolve) => cancelEarly(setTimeout(resolve))),
};
