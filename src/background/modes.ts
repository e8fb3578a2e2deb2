/* The things for whose sake a hidden page goes on, and the calls and events by which we find them. */
import { realm } from '../host/builtins.js';
import type { watchCalls } from './watch-calls.js';

export type ModeName = 'sound' | 'picture-in-picture' | 'capture' | 'window' | 'WebRTC' | 'lock';

/** An item that is `over` is forgotten. One that is `idle` may become active with no further call. */
export type Status = 'active' | 'idle' | 'over';

/** What a mode is given to watch the platform with. */
export interface Watching {
  /** As the function of that name, and undone with the rest. */
  watch<Self, Result>(...args: Parameters<typeof watchCalls<Self, Result>>): void;
  /** The item is held weakly: to hold it would keep a dropped camera or sound going. */
  track<Item extends object>(item: Item, mode: ModeName, statusOf: (item: Item) => Status): void;
  /** Has these events count as changes. With no target they are the document's. */
  listen(events: string[], target?: EventTarget): void;
  now(): number;
}

const MEDIA_EVENTS = ['play', 'pause', 'ended', 'emptied', 'volumechange'];
/** A lock that is held for longer is a leader's, and no work that another tab waits for. */
const MAX_LOCK_HOLD = 60_000;

function statusOfMedia({ paused, ended, error, muted, volume }: HTMLMediaElement): Status {
  if (paused || ended || error) return 'over';
  return muted || volume === 0 ? 'idle' : 'active';
}

/** Sound from `<audio>` and `<video>`. Outside the document, their events reach only their own listeners. */
export function trackMedia({ track, listen }: Watching, target: unknown): void {
  const element = target as HTMLMediaElement;
  // A watched function can be called on anything.
  if (typeof element?.paused !== 'boolean') return;
  listen(MEDIA_EVENTS, element);
  track(element, 'sound', statusOfMedia);
}

/** The browser's own controls and `autoplay` start an element with no call. */
export function findMedia(watching: Watching, root: ParentNode): void {
  for (const element of root.querySelectorAll('*')) {
    if (/^(audio|video)$/.test(element.localName)) trackMedia(watching, element);
    else if (element.shadowRoot?.mode === 'open') findMedia(watching, element.shadowRoot);
  }
}

function watchSound(watching: Watching): void {
  const { watch, track, listen } = watching;
  listen(MEDIA_EVENTS);
  for (const name of ['play', 'autoplay']) {
    watch(realm.HTMLMediaElement?.prototype, name, (_, element) => trackMedia(watching, element));
  }

  // Whether a running context is silent cannot be told.
  watch(realm, 'AudioContext', (context: AudioContext) => {
    listen(['statechange'], context);
    track(context, 'sound', ({ state }) =>
      state === 'running' ? 'active' : state === 'closed' ? 'over' : 'idle',
    );
  });
}

/** A video, or a whole document, in a floating window. */
function watchPictureInPicture({ track, listen }: Watching): void {
  const floating = (realm as { documentPictureInPicture?: EventTarget & { window: unknown } })
    .documentPictureInPicture;
  // Firefox tells of a video only from version 153: https://bugzilla.mozilla.org/show_bug.cgi?id=1463402
  listen(['enterpictureinpicture', 'leavepictureinpicture']);
  if (floating) listen(['enter'], floating);
  track(realm.document, 'picture-in-picture', ({ pictureInPictureElement }) =>
    pictureInPictureElement || floating?.window ? 'active' : 'idle',
  );
}

/** A microphone, a camera or the screen. The capture lasts while a track is live. */
function watchCapture({ watch, track }: Watching): void {
  function addStream(stream: MediaStream): MediaStream {
    // A test's stand-in may have no tracks.
    for (const one of stream?.getTracks?.() ?? []) {
      track(one, 'capture', ({ readyState }) => (readyState === 'live' ? 'active' : 'over'));
    }
    return stream;
  }

  for (const name of ['getUserMedia', 'getDisplayMedia']) {
    // The page gets the new promise, so that a refusal which it ignores is still reported.
    watch(realm.MediaDevices?.prototype, name, (asked: Promise<MediaStream>) =>
      asked.then(addStream),
    );
  }
}

/** A sign-in or payment window hides its opener, which polls it for the result. */
function watchOpenedWindows({ watch, track }: Watching): void {
  watch(realm, 'open', (opened: Window | null) => {
    // A target such as `_self`, or a frame's name, opens no window.
    if (opened?.closed !== false || opened.top !== opened || opened === realm.top) return;
    track(opened, 'window', () => (opened.closed ? 'over' : 'active'));
  });
}

/** From when it has a peer until it fails or is closed. A restart sets a description again. */
function watchPeerConnections({ watch, track }: Watching): void {
  const statusOf = ({ signalingState, iceConnectionState }: RTCPeerConnection): Status =>
    signalingState === 'closed' || iceConnectionState === 'failed' ? 'over' : 'active';
  watch(
    realm.RTCPeerConnection?.prototype,
    'setRemoteDescription',
    (_, self?: RTCPeerConnection) => {
      if (self?.signalingState) track(self, 'WebRTC', statusOf);
    },
  );
}

/** A Web Lock that the page holds, for which another tab may be waiting. */
function watchWebLocks({ watch, track, now }: Watching): void {
  /** The browser holds the lock until the callback's result settles, and then passes that on. */
  async function hold(
    callback: (lock: Lock | null) => unknown,
    lock: Lock | null,
  ): Promise<unknown> {
    // `poll` holds its lock for one run, and its timers have policies of their own.
    if (lock === null || lock.name.startsWith('frame-timers/poll ')) return callback(lock);
    let endsAt = now() + MAX_LOCK_HOLD;
    const statusOf = (): Status => (now() < endsAt ? 'active' : 'over');
    track(lock, 'lock', statusOf);
    try {
      return await callback(lock);
    } finally {
      endsAt = 0;
      track(lock, 'lock', statusOf);
    }
  }

  watch(realm.LockManager?.prototype, 'request', undefined, (args) => {
    const place = args.length > 2 ? 2 : 1;
    const callback = args[place] as () => unknown;
    if (typeof callback === 'function') args[place] = (lock: Lock | null) => hold(callback, lock);
  });
}

export const MODE_WATCHERS = [
  watchSound,
  watchPictureInPicture,
  watchCapture,
  watchOpenedWindows,
  watchPeerConnections,
  watchWebLocks,
];
