/* The code that installs frame-timers in the page. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Options } from '../options.js';

/** A module that shares the core with an app that imports it too. */
export function installModule(options: Options): string {
  const file = fileURLToPath(new URL('../plugin-page/index.js', import.meta.url));
  return `import { startPage } from ${JSON.stringify(file)};\nstartPage(${JSON.stringify(options)});\n`;
}

/** One line that depends on nothing, and is both a script and a module. */
export function installScript(options: Options): string {
  const script = readFileSync(new URL('../plugin-page/script.min.js', import.meta.url), 'utf8');
  return `(function (FRAME_TIMERS_OPTIONS) {${script.trim()}})(${JSON.stringify(options)});`;
}
