import { hls } from '../../jobs/media.js';
import { createFaintTone } from '../page/tone.js';

export default function (config) {
  // The stream is silence, for which Chromium would throttle the tab as it does no real player's.
  createFaintTone(new AudioContext()).start();
  return hls(config);
}
