/* The code that installs frame-timers in the page. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Options } from '../install/options.js';

/** A file of the built package, by its path in `dist`. */
export const ownFile = (name: string): string =>
  fileURLToPath(new URL(`../${name}`, import.meta.url));

/**
 * A module that shares the core with an app that imports it too. `request` must resolve to
 * `plugin-page/index.js` and name no folder of this machine, as the text goes into hashes and source maps.
 */
export function installModule(options: Options, request: string): string {
  return `import { startPage } from '${request}';\nstartPage(${JSON.stringify(options)});\n`;
}

export interface InstallScript {
  /** One line that depends on nothing, and is both a script and a module. */
  readonly source: string;
  /** It changes with the version and the options. */
  readonly name: string;
  /** An expression for the exports of `frame-timers`, once the script has run. */
  readonly core: string;
}

export function createInstallScript(options: Options): InstallScript {
  const script = readFileSync(ownFile('plugin-page/script.min.js'), 'utf8').trim();
  const json = JSON.stringify(options);
  const hash = createHash('sha256').update(script).update(json).digest('hex');
  const name = `frame-timers-${hash.slice(0, 8)}`;
  const key = `Symbol.for("${name}")`;
  const source = `(function (FRAME_TIMERS_OPTIONS, FRAME_TIMERS_KEY) {${script}})(${json}, ${key});`;
  return { source, name, core: `globalThis[${key}]` };
}
