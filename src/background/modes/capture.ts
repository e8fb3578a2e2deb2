import { realm } from '../../builtins.js';
import type { Mode, Watching } from './mode.js';
import { createWeakList } from './weak-list.js';

/** A microphone, a camera or the screen. The capture lasts while a track or a clone of one is live. */
export function watchCapture({ watchCalls, onChange }: Watching): Mode {
  const tracks = createWeakList<MediaStreamTrack>(({ readyState }) => readyState !== 'live');

  function add(track: MediaStreamTrack): MediaStreamTrack {
    tracks.add(track);
    onChange();
    return track;
  }

  function addStream(stream: MediaStream): MediaStream {
    // A test's stand-in may have no tracks.
    stream?.getTracks?.().forEach(add);
    return stream;
  }

  for (const name of ['getUserMedia', 'getDisplayMedia']) {
    // The page gets the new promise, so that a refusal which it ignores is still reported.
    watchCalls(realm.MediaDevices?.prototype, name, (request: Promise<MediaStream>) =>
      request.then(addStream),
    );
  }
  watchCalls(
    realm.MediaStreamTrack?.prototype,
    'clone',
    (clone: MediaStreamTrack, track: MediaStreamTrack) => (tracks.has(track) ? add(clone) : clone),
  );
  watchCalls(realm.MediaStream?.prototype, 'clone', (clone: MediaStream, stream: MediaStream) =>
    stream.getTracks().some(tracks.has) ? addStream(clone) : clone,
  );

  return {
    reason: 'capture',
    isActive: tracks.some,
  };
}
