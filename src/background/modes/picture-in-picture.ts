import { realm } from '../../builtins.js';
import { readDocument } from '../../host/platform.js';
import type { Mode, Watching } from './mode.js';

type DocumentPictureInPicture = EventTarget & { window: Window | null };

/**
 * A video, or a whole document, in a floating window. Firefox tells a page of a video only from
 * version 153, on the desktop: https://bugzilla.mozilla.org/show_bug.cgi?id=1463402
 */
export function watchPictureInPicture({ watchCalls, listen }: Watching): Mode {
  const { documentPictureInPicture: floating } = realm as {
    documentPictureInPicture?: DocumentPictureInPicture;
  };
  const methods = typeof floating?.addEventListener === 'function' ? floating : undefined;

  watchCalls(methods?.constructor.prototype, 'requestWindow', (result) => {
    listen(floating!, ['enter']);
    return result;
  });

  return {
    reason: 'picture-in-picture',
    events: ['enterpictureinpicture', 'leavepictureinpicture'],
    isActive: () => !!readDocument('pictureInPictureElement') || !!methods?.window,
  };
}
