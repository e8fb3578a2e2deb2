/*
 * Joins the background modes. Their starts are all heard of, by an event or a watched call, so a
 * page that sleeps is never polled. Some ends are silent, so a page that is awake is.
 */
import type { Cancel, Host } from '../host/host.js';
import { addEventListener, removeEventListener, window } from '../host/platform.js';
import { watchAudioContexts } from './modes/audio-contexts.js';
import { watchCapture } from './modes/capture.js';
import { watchMediaElements } from './modes/media-elements.js';
import type { Mode, Watching } from './modes/mode.js';
import { watchOpenedWindows } from './modes/opened-windows.js';
import { watchPeerConnections } from './modes/peer-connections.js';
import { watchPictureInPicture } from './modes/picture-in-picture.js';
import { watchWebLocks } from './modes/web-locks.js';
import type { ModeName } from './page.js';
import { watchCalls } from './watch-calls.js';

/** A mode lasts this much longer, to bridge the gap between two tracks. */
const LINGER = 4000;
const POLL_INTERVAL = 1000;

const WATCHERS = [
  watchMediaElements,
  watchAudioContexts,
  watchPictureInPicture,
  watchCapture,
  watchOpenedWindows,
  watchPeerConnections,
  watchWebLocks,
];

interface Watched {
  readonly mode: Mode;
  /** `Infinity` while it is active. */
  lastsUntil: number;
}

export interface ModeWatcher {
  /** Reports the modes that keep the page awake, at once and as they change. With no listener it stops. */
  follow(isInBackground: boolean, onReasons?: (reasons: ModeName[]) => void): void;
  setWatching(shouldWatch: boolean): void;
}

export function createModeWatcher(getHost: () => Host): ModeWatcher {
  let watched: Watched[] = [];
  let undos: Cancel[] = [];
  let follower: Parameters<ModeWatcher['follow']>[1];
  let isInBackground = false;
  let cancelPoll: Cancel | undefined;

  /** Ends go unseen on a visible page, so what is found over as it is hidden does not linger. */
  function update(linger: number): void {
    const { now, setTimer } = getHost();
    const time = now();
    const reasons: ModeName[] = [];
    for (const entry of watched) {
      const { reason } = entry.mode;
      // Only sound has gaps that can start while the page is visible, and a lock has none.
      const mayLinger = (isInBackground || reason === 'sound') && reason !== 'lock';
      if (entry.mode.isActive()) entry.lastsUntil = Infinity;
      else if (!mayLinger) entry.lastsUntil = time;
      else if (entry.lastsUntil === Infinity) entry.lastsUntil = time + linger;
      if (entry.lastsUntil > time && !reasons.includes(reason)) reasons.push(reason);
    }
    cancelPoll?.();
    cancelPoll =
      isInBackground && reasons.length > 0 ? setTimer(onChange, POLL_INTERVAL) : undefined;
    follower?.(isInBackground ? reasons : []);
  }

  const onChange = (): void => update(LINGER);

  function onEvent({ target }: Event): void {
    for (const { mode } of watched) mode.see?.(target!);
    onChange();
  }

  function setListening(shouldListen: boolean): void {
    const method = shouldListen ? addEventListener : removeEventListener;
    for (const { mode } of watched) {
      for (const type of mode.events ?? []) method.call(window, type, onEvent, true);
    }
  }

  function search(): void {
    for (const { mode } of watched) mode.search?.();
  }

  const watching: Watching = {
    watchCalls: (...args) => void undos.push(...watchCalls(...args)),
    listen(target, events) {
      for (const type of events) addEventListener.call(target, type, onEvent);
    },
    onChange,
    now: () => getHost().now(),
  };

  return {
    follow(isNowInBackground, onReasons) {
      const isNewlyHidden = isNowInBackground && !isInBackground;
      isInBackground = isNowInBackground;
      follower = onReasons;
      setListening(follower !== undefined);
      if (isNewlyHidden) search();
      update(isNewlyHidden ? 0 : LINGER);
    },

    setWatching(shouldWatch) {
      if (shouldWatch === watched.length > 0) return;
      setListening(false);
      for (const undo of undos) undo();
      undos = [];
      watched = shouldWatch
        ? WATCHERS.map((watch) => ({ mode: watch(watching), lastsUntil: -Infinity }))
        : [];
      setListening(follower !== undefined);
      if (isInBackground) search();
      onChange();
    },
  };
}
