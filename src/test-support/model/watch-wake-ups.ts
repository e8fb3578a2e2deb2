/* Judges what the runtime asks of the browser: each wait, frame and wake-up needs a reason. */
import { isShort } from './contract.js';

/** More wake-ups and tasks than this, with nothing done for the page, are a loop that polls. */
const MAX_EMPTY_WAKE_UPS = 12;
/** A request may outlive its reason by a frame, and a timer may then hope to join the one after. */
const SPARE_FRAMES = 2;

export function watchWakeUps(browser, reference) {
  const { agenda, counts, host } = browser;
  const { requestFrame } = host;
  const { take } = agenda;
  const frameRequests = new Set();
  let lastJustifiedFrame = 0;
  let lastFrameForTimers = 0;
  let framesBeforeTask = 0;
  let thresholdBeforeTask;
  let waitingSince = 0;
  let emptyWakeUps = 0;

  const isInFrame = () => counts.frames > framesBeforeTask;
  const countAnimationCallbacks = () =>
    [...reference.owed.values()].filter(({ kind }) => kind === 'frame').length;
  const fault = (what) => reference.faults.push(`At ${browser.time} ms, ${what}.`);

  function noteFrameReasons() {
    const isForTimers = reference.justifiesFrames();
    // The background holds back a request of the current frame, which then needs another.
    const isHeldBack = reference.world.isEntered && lastFrameForTimers >= counts.frames;
    if (isForTimers || isHeldBack) lastFrameForTimers = counts.frames + 1;
    if (isForTimers || countAnimationCallbacks()) lastJustifiedFrame = counts.frames + SPARE_FRAMES;
  }

  function endWait() {
    if (browser.time > waitingSince) reference.checkWait(frameRequests.size > 0);
  }

  host.requestFrame = (callback) => {
    const cancel = requestFrame((timestamp) => {
      frameRequests.delete(cancel);
      callback(timestamp);
    });
    frameRequests.add(cancel);
    return () => {
      frameRequests.delete(cancel);
      cancel();
    };
  };

  agenda.take = (limit) => {
    if (counts.frames > lastJustifiedFrame) fault('a frame came that nothing needed');
    if (!isInFrame() && emptyWakeUps++ > MAX_EMPTY_WAKE_UPS) fault('the loop wakes for nothing');
    noteFrameReasons();
    if (counts.frames >= lastFrameForTimers && frameRequests.size > countAnimationCallbacks()) {
      fault("a frame is requested for a timer's sake");
    }
    framesBeforeTask = counts.frames;
    thresholdBeforeTask = reference.world.sleepThreshold;
    waitingSince = browser.time;
    const appointment = take(limit);
    // Stopping at the end of an advance is no wake-up.
    if (!appointment) emptyWakeUps--;
    return appointment && { ...appointment, work: () => (endWait(), appointment.work()) };
  };

  return {
    endWait,

    noteActivity() {
      emptyWakeUps = 0;
      noteFrameReasons();
    },

    /** For a timer that has just been set. Returns the check for each of its calls. */
    noteTimer(id) {
      const timer = reference.owed.get(id);
      const shownByFrame = counts.frames + (isInFrame() ? 0 : 1);
      return () => {
        if (!isInFrame() || timer.kind === 'frame') return;
        if (isShort(timer) || timer.kind === 'immediate' || timer.kind === 'idle') {
          fault(`${timer.kind} ${id} ran in a frame`);
        } else if (thresholdBeforeTask === 'auto' && counts.frames <= shownByFrame) {
          fault(`${timer.kind} ${id} joined a frame before its task was shown`);
        }
      };
    },
  };
}
