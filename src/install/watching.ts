/* Wraps the parts of the platform that the page's settings need, and no others. */
import { watchModes } from '../background/mode-watcher.js';
import type { ModeWatcher } from '../background/mode-watcher.js';
import { watchOutputFor } from '../background/output.js';
import type { Context } from '../background/page.js';
import { realm } from '../host/builtins.js';
import type { Cancel } from '../host/host.js';
import { IS_REAL_PAGE } from '../host/platform.js';
import { applyContext } from '../timers/core.js';
import type { Core } from '../timers/core.js';

/** Returns a function that makes the wrappers match a context. With none, it removes them. */
export function createWatchSwitch(core: Core): (context?: Context) => void {
  let unwatchOutput: Cancel | undefined;
  let modeWatcher: ModeWatcher | undefined;

  return (context) => {
    const { host, background, backgroundModes, globals } = context?.settings ?? {};
    const mayWrap = context && globals !== 'missing' && (host || realm.document);
    const unwatchEarlier = unwatchOutput;
    // In this order, a wrapper that is still needed stays in place.
    unwatchOutput = mayWrap ? watchOutputFor(context) : undefined;
    unwatchEarlier?.();

    const heedsModes =
      (background === 'pause' || background === 'doze') && backgroundModes !== 'none';
    if (mayWrap && heedsModes && IS_REAL_PAGE && !host) {
      modeWatcher ??= watchModes(core.findHost, () => applyContext(core));
    } else {
      modeWatcher = void modeWatcher?.stop();
    }
    if (context) context.modeWatcher = modeWatcher;
  };
}
