import { readFileSync } from 'node:fs';
import { serveScript } from './support.js';

const OWN = new URL('../dist/frame-timers.min.js', import.meta.url);
const OTHER = process.env.BUNDLE_PATH;

/** Read once, so that a rebuild during a run cannot change what is measured. */
const BUILDS = [{ name: 'ours', source: readFileSync(OWN) }];
if (OTHER) BUILDS.push({ name: 'other', source: readFileSync(OTHER) });

/** `dist/` is "ours", and the script that `BUNDLE_PATH` names is "other". */
export const BUILD_NAMES = BUILDS.map(({ name }) => name);

/** A script element for each build, in the order of `BUILD_NAMES`. */
export function serveBuilds(browser, attributes = '') {
  return BUILDS.map(({ source }) => serveScript(browser, source, attributes));
}
