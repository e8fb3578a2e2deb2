/*
 * Says which background modes keep the page awake. Their starts are all heard of, by an event or a
 * watched call, so a page that sleeps is never polled. Some ends are silent, so one that is awake is.
 */
import { Map, realm, Set, WeakMap, WeakRef } from '../host/builtins.js';
import type { FindHost } from '../host/find-host.js';
import type { Cancel, NativeHandle } from '../host/host.js';
import { findMedia, MODE_WATCHERS, trackMedia } from './modes.js';
import type { ModeName, Status, Watching } from './modes.js';
import { watchCalls } from './watch-calls.js';

/** A mode lasts this much longer, to bridge the gap between two tracks. */
const LINGER = 4000;
const POLL_INTERVAL = 1000;

export interface ModeWatcher {
  /** Those that keep the page awake. There are none while it is in the foreground. */
  modes: ModeName[];
  /** Brings `modes` up to date for a page that has left or returned, without calling back. */
  setAway(isAway: boolean): void;
  stop(): void;
}

interface Tracked {
  readonly reference: WeakRef<object>;
  readonly mode: ModeName;
  statusOf(item: object): Status;
}

export function watchModes(findHost: FindHost, onNewModes: () => void): ModeWatcher {
  const undos: Cancel[] = [];
  const tracked = new Set<Tracked>();
  const byItem = new WeakMap<object, Tracked>();
  /** `Infinity` while a mode is active. */
  const lastsUntil = new Map<ModeName, number>();
  let isAway = false;
  let pollTimer: NativeHandle;

  function update(linger: number): void {
    const host = findHost();
    const now = host.now();
    for (const [mode, until] of lastsUntil) {
      // Only sound has gaps that can start while the page is visible, and a lock has none.
      const mayLinger = (isAway || mode === 'sound') && mode !== 'lock';
      if (until === Infinity) lastsUntil.set(mode, mayLinger ? now + linger : now);
    }
    for (const entry of tracked) {
      const item = entry.reference.deref();
      const status = item ? entry.statusOf(item) : 'over';
      if (status === 'over') tracked.delete(entry);
      if (status === 'active') lastsUntil.set(entry.mode, Infinity);
    }
    watcher.modes = [...lastsUntil.keys()].filter((mode) => isAway && lastsUntil.get(mode)! > now);
    host.clearTimeout(pollTimer);
    if (watcher.modes.length > 0) pollTimer = host.setTimeout(onChange, POLL_INTERVAL);
  }

  function onChange(): void {
    const { modes } = watcher;
    update(LINGER);
    if (`${modes}` !== `${watcher.modes}`) onNewModes();
  }

  function onEvent({ target }: Event): void {
    trackMedia(watching, target);
    onChange();
  }

  const watching: Watching = {
    watch: (...args) => void undos.push(watchCalls(...args)),
    track(item, mode, statusOf) {
      if (!byItem.has(item)) byItem.set(item, { reference: new WeakRef(item), mode, statusOf });
      tracked.add(byItem.get(item)!);
      onChange();
    },
    listen(events, target) {
      for (const type of events) {
        (target ?? realm).addEventListener(type, onEvent, true);
        if (!target) undos.push(() => realm.removeEventListener(type, onEvent, true));
      }
    },
    now: () => findHost().now(),
  };

  const watcher: ModeWatcher = {
    modes: [],
    setAway(isNowAway) {
      if (isNowAway === isAway) return;
      // Ends go unseen on a visible page, so what is found over as it is hidden does not linger.
      update(0);
      if (isNowAway) findMedia(watching, realm.document);
      isAway = isNowAway;
      update(0);
    },
    stop() {
      watcher.setAway(false);
      for (const undo of undos) undo();
    },
  };
  for (const watch of MODE_WATCHERS) watch(watching);
  return watcher;
}
