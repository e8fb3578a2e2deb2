import { realm } from '../../builtins.js';
import { currentDocument, readDocument } from '../../host/platform.js';
import type { Mode, Watching } from './mode.js';
import { createWeakList } from './weak-list.js';

const EVENTS = ['play', 'pause', 'ended', 'emptied', 'volumechange'];

const isStopped = ({ paused, ended, error }: HTMLMediaElement): boolean =>
  paused || ended || error !== null;

const isAudible = ({ muted, volume }: HTMLMediaElement): boolean => !muted && volume > 0;

/** A watched function can be called on anything. */
const isMediaElement = (target: unknown): target is HTMLMediaElement =>
  typeof (target as HTMLMediaElement | undefined)?.paused === 'boolean';

/** Sound from `<audio>` and `<video>`, in the document, in a shadow tree or in neither. */
export function watchMediaElements({ watchCalls, listen }: Watching): Mode {
  const playing = createWeakList(isStopped);

  function see(target: unknown): void {
    if (!isMediaElement(target)) return;
    if (!isStopped(target)) playing.add(target);
    listen(target, EVENTS);
  }

  function searchIn(all: Iterable<Element>): void {
    for (const element of all) {
      if (element.localName === 'audio' || element.localName === 'video') {
        see(element);
      } else if (element.shadowRoot?.mode === 'open') {
        searchIn(element.shadowRoot.querySelectorAll('*'));
      }
    }
  }

  // Outside the document, an element's events reach only its own listeners.
  for (const name of ['play', 'autoplay']) {
    watchCalls(realm.HTMLMediaElement?.prototype, name, (result, element) => {
      see(element);
      return result;
    });
  }

  return {
    reason: 'sound',
    events: EVENTS,
    isActive: () => playing.some(isAudible),
    // The browser's own controls and `autoplay` start an element with no call.
    search: () => searchIn(readDocument('querySelectorAll')!.call(currentDocument(), '*')),
    see,
  };
}
