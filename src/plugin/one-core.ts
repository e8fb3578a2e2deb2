/* Where the install is a script of its own, the app's imports of `frame-timers` use that script's core. */
import path from 'node:path';
import { ownFile } from './page-code.js';
import type { InstallScript } from './page-code.js';

export const CORE_EXPORTS = [
  'createRuntime',
  'createScope',
  'defineLazyObjectProperty',
  'getRuntime',
  'install',
  'keepAwake',
  'polyfillGlobal',
  'polyfillObjectProperty',
  'uninstall',
];

/** Another version of the package, which some library may bring, keeps its own code. */
export const isMainEntry = (id: string): boolean =>
  id.endsWith('index.js') && path.resolve(id) === ownFile('index.js');

export function mainEntryFrom({ core }: InstallScript): string {
  return `export const { ${CORE_EXPORTS.join(', ')} } = ${core};\n`;
}
