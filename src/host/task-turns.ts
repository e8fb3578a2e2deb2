import { Error } from '../builtins.js';
import type { Cancel, Host, Step, TurnSource } from './host.js';
import { createListenerRow, endDispatch } from './listener-row.js';
import { document, MessageChannel } from './platform.js';
import { runSingleStep } from './single-step.js';
import { IS_WEBKIT } from './webkit.js';

/**
 * Only Firefox gives errors this property, and only Firefox delivers messages inside a dialog.
 * https://bugzilla.mozilla.org/show_bug.cgi?id=758004 reports the same of WebSocket messages.
 */
const DELIVERS_INSIDE_DIALOGS = 'fileName' in new Error();
/**
 * A worker can `close()` in any callback, and then no other may follow. So a turn there has one
 * callback, except in WebKit, whose own due timers do follow and whose messages are slow.
 * https://html.spec.whatwg.org/#dom-workerglobalscope-closing
 */
const MAX_STEPS = document || IS_WEBKIT ? undefined : 2;

/**
 * Inside `alert`, `confirm` or a synchronous request, the stack still holds the script that made
 * the call. The turn is then dropped, and the native timer behind it fires once the call returns.
 */
function dropIfInsideDialog(event: Event): void {
  const [, caller = ''] = new Error().stack!.split('\n');
  // A star marks a frame of an earlier task, which developer tools add.
  const isInsideScript = caller !== '' && !/^[^@]*\*/.test(caller);
  if (isInsideScript) endDispatch(event);
}

function openMessageTurns(step: Step): TurnSource {
  const { port1, port2 } = new MessageChannel!();
  // A handler property, because libraries wrap listeners, which would deepen the stack.
  if (DELIVERS_INSIDE_DIALOGS) port1.onmessage = dropIfInsideDialog;
  port1.start();
  return createListenerRow(
    {
      target: port1,
      type: 'message',
      dispatch: () => port2.postMessage(0),
      close: () => port1.close(),
    },
    step,
    MAX_STEPS,
  );
}

/** One callback to a native timer: slower than a message, and as safe. */
export function openTimerTurns(step: Step, setTimer: Host['setTimer']): TurnSource {
  let cancel: Cancel | undefined;

  function runTurn(): void {
    cancel = undefined;
    runSingleStep(step);
  }

  return {
    requestTurn: () => void (cancel ??= setTimer(runTurn, 0)),
    close: () => cancel?.(),
  };
}

export function openTaskTurns(step: Step, setTimer: Host['setTimer']): TurnSource {
  try {
    return openMessageTurns(step);
  } catch {
    // The page has taken the name of `MessageChannel`, or is a frame that has been removed.
    return openTimerTurns(step, setTimer);
  }
}
