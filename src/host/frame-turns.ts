import type { Step, TurnSource } from './host.js';
import { createListenerRow } from './listener-row.js';
import { Animation } from './platform.js';

/**
 * A frame sends animation events just before it runs animation callbacks. So timers that run in
 * such an event can request any number of animation frames that come before this paint.
 * https://drafts.csswg.org/web-animations-1/#update-animations-and-send-events
 */
export function openFrameTurns(step: Step): TurnSource {
  const animation = new Animation!();
  return createListenerRow(
    {
      target: animation,
      type: 'finish',
      dispatch() {
        // To finish a second time, Firefox and WebKit need the cancel, and Chromium the play.
        animation.cancel();
        animation.play();
        animation.finish();
      },
      close: () => animation.cancel(),
    },
    step,
  );
}
