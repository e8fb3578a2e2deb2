import { realm } from '../../builtins.js';
import type { Mode, Watching } from './mode.js';

/** A sign-in or payment window hides its opener, which polls it for the result. */
export function watchOpenedWindows({ watchCalls, onChange }: Watching): Mode {
  let windows: Window[] = [];

  function isActive(): boolean {
    windows = windows.filter(({ closed }) => !closed);
    return windows.length > 0;
  }

  watchCalls(realm, 'open', (opened: Window | null) => {
    // A target such as `_self`, or a frame's name, opens no window.
    const isNew = opened?.closed === false && opened.top === opened && opened !== realm.top;
    if (isNew && !windows.includes(opened)) windows.push(opened);
    onChange();
    return opened;
  });

  return { reason: 'window', isActive };
}
