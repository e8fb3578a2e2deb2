/*
 * Sends what timers do, second by second, so that the command can choose its window later and a
 * reload loses nothing. A slice is sent when the next one starts: a timer of ours would wake the page.
 */
import type { Stay } from '../../report/observe.js';
import { createTally } from '../../report/tally.js';
import type { Tally } from '../../report/tally.js';
import { SLICE_LENGTH } from './protocol.js';
import type { Message } from './protocol.js';

interface OpenSlice {
  readonly at: number;
  readonly tally: Tally;
  wakeUps: number;
}

export function startSlices(send: (message: Message) => void, wallNow: () => number): Stay {
  const awake = new Set<string>();
  let open: OpenSlice | undefined;

  function flush(): void {
    if (open === undefined) return;
    const { at, wakeUps, tally } = open;
    open = undefined;
    send({ type: 'slice', at, wakeUps, awake: [...awake], sources: tally.list() });
    awake.clear();
  }

  function current(): OpenSlice {
    const at = Math.floor(wallNow() / SLICE_LENGTH) * SLICE_LENGTH;
    if (open?.at !== at) flush();
    return (open ??= { at, tally: createTally(), wakeUps: 0 });
  }

  send({ type: 'hidden' });
  return {
    noteWakeUp: () => void current().wakeUps++,
    noteAwake: (reasons) => reasons.forEach((reason) => awake.add(reason)),
    count: (place, counts) => current().tally.add(place, counts),
    end(_, cause) {
      current();
      flush();
      if (cause === 'return') send({ type: 'shown' });
    },
  };
}
