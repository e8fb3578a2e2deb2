import { OPTION_RULES } from '../install/options.js';
import type { Options } from '../install/options.js';
import { BOOLEAN, checkOptions } from '../timers/rules.js';
import { KEY_NAME } from '../timers/version.js';
import { callSource } from './call-source.js';
import { applyOptions } from './page/apply-options.js';
import { lendNatives } from './page/lend-natives.js';
import { checkTarget } from './targets.js';
import type { PageOrContextLike } from './targets.js';

/** The minified text of `page/script.ts`, which the build puts in. */
declare const MINIFIED_SCRIPT: string;

export interface FrameTimersOptions extends Omit<Options, 'host'> {
  /** With `false` it only prepares the page, so a test fails if the app has lost its own script. */
  install?: boolean;
}

let calls = 0;

/** Installs frame-timers in every document that loads from now on, before its own scripts. */
export async function useFrameTimers(
  pageOrContext: PageOrContextLike,
  options: FrameTimersOptions = {},
): Promise<void> {
  checkTarget('pageOrContext', pageOrContext, 'page or context', ['addInitScript']);
  if ((options as Options | null)?.host !== undefined) {
    throw new TypeError(
      'frame-timers: host cannot cross from Node into a page; use page.clock, or call install({ host }) in the page',
    );
  }
  const { install = true, ...checked } = checkOptions(options, {
    ...OPTION_RULES,
    install: BOOLEAN,
  });
  if (!install) {
    const [name] = Object.keys(checked);
    if (name !== undefined) {
      throw new TypeError(
        `frame-timers: ${name} has no effect with install: false. Set it in the app.`,
      );
    }
    await pageOrContext.addInitScript(callSource(lendNatives));
    return;
  }
  if (checked.workerUrl) checked.workerUrl = String(checked.workerUrl);

  // One script, because Playwright does not define the order of several.
  const parts = [
    callSource(lendNatives),
    MINIFIED_SCRIPT,
    callSource(applyOptions, checked, calls++, KEY_NAME),
  ];
  await pageOrContext.addInitScript(parts.join(';\n'));
}
