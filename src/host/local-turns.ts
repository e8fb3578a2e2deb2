/*
 * WebKit sends each message through another process. A `<details>` element that is opened or closed
 * queues its `toggle` event in the page's own, and one that is in no tree tells nobody else of it.
 * With messages alone, the benchmark's ordinary pages cost WebKit over a fifth more.
 * https://html.spec.whatwg.org/#queue-a-details-toggle-event-task
 */
import type { Step, TurnSource } from './host.js';
import { createListenerRow } from './listener-row.js';
import { document, readDocument } from './platform.js';

const HTML = 'http://www.w3.org/1999/xhtml';

export function openLocalTurns(step: Step): TurnSource {
  const create = readDocument('createElementNS') as (namespace: string, name: string) => Element;
  const details = create.call(document, HTML, 'details') as HTMLDetailsElement;
  let isClosed = false;
  return createListenerRow(
    {
      target: details,
      type: 'toggle',
      dispatch: () => void (details.open = !details.open),
      close: () => void (isClosed = true),
    },
    // An event that has been queued cannot be taken back.
    (position) => !isClosed && step(position),
  );
}
