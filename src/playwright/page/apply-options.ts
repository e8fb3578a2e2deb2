import type { Options } from '../../install/options.js';
import type { PageGlobals, Setup } from './shared.js';

/** Runs in the page, after the bundle. The later call wins, whichever init script runs first. */
export function applyOptions(options: Options, call: number, key: string): void {
  const page = globalThis as unknown as PageGlobals;
  const { install, uninstall } = page.FrameTimers;
  const setup = page[Symbol.for('frame-timers.playwright')] as Setup;
  setup.options[call] = options;
  const merged: Options = Object.assign({}, ...Object.values(setup.options));
  install(merged);
  setup.reinstall = () => {
    uninstall();
    // The old installation would take the clock's functions for wrappers of its own, and leave them.
    delete page[Symbol.for(key)];
    install(merged);
  };
}
