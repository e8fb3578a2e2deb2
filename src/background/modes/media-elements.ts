import { realm } from '../../builtins.js';
import { currentDocument, readDocument } from '../../host/platform.js';
import type { Mode, Watching } from './mode.js';
import { createWeakList } from './weak-list.js';

const EVENTS = ['play', 'pause', 'ended', 'emptied', 'volumechange'];

function isAudible({ paused, ended, muted, volume, error }: HTMLMediaElement): boolean {
  return !paused && !ended && !muted && volume > 0 && error === null;
}

/** Sound from `<audio>` and `<video>`, in the document, in a shadow tree or in neither. */
export function watchMediaElements({ watchCalls, listen }: Watching): Mode {
  const elements = createWeakList<HTMLMediaElement>();

  function add(element: HTMLMediaElement): HTMLMediaElement {
    elements.add(element);
    listen(element, EVENTS);
    return element;
  }

  function searchIn(all: Iterable<Element>): void {
    for (const element of all) {
      if (element.localName === 'audio' || element.localName === 'video') {
        add(element as HTMLMediaElement);
      } else if (element.shadowRoot?.mode === 'open') {
        searchIn(element.shadowRoot.querySelectorAll('*'));
      }
    }
  }

  watchCalls(realm.HTMLMediaElement?.prototype, 'play', (result, element: HTMLMediaElement) => {
    // Called on anything else, it has returned a rejected promise.
    if (typeof element?.paused === 'boolean') add(element);
    return result;
  });
  watchCalls(realm, 'Audio', add);

  return {
    reason: 'sound',
    events: EVENTS,
    isActive: () => elements.some(isAudible),
    // The browser's own controls and `autoplay` start an element with no call.
    search: () => searchIn(readDocument('querySelectorAll')!.call(currentDocument(), '*')),
    see(target) {
      if (typeof (target as HTMLMediaElement).paused === 'boolean') add(target as HTMLMediaElement);
    },
  };
}
