/*
 * Rollup and Rolldown may move any module into a chunk that runs before its importer. So the install
 * is no module: it is a file of its own, and the first import of every chunk.
 */
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Plugin } from 'rollup';
import type { Options } from '../options.js';
import { installScript } from './page-code.js';

export type OutputHooks = Pick<Plugin, 'renderStart' | 'intro' | 'generateBundle'>;

export function installFirst(options: Options, getFolder: () => string): OutputHooks {
  const source = installScript(options);
  const hash = createHash('sha256').update(source).digest('hex').slice(0, 8);
  const getFileName = (): string => path.posix.join(getFolder(), `frame-timers-${hash}.js`);
  let isModuleFormat = true;
  let isImported = false;

  return {
    renderStart({ format }) {
      isModuleFormat = format === 'es';
      isImported = false;
    },

    intro({ isEntry, imports, dynamicImports, fileName }) {
      const isAlone = isEntry && imports.length === 0 && dynamicImports.length === 0;
      if (isAlone || !isModuleFormat) return isEntry ? source : '';
      isImported = true;
      const relative = path.posix.relative(path.posix.dirname(fileName), getFileName());
      return `import ${JSON.stringify(relative.startsWith('../') ? relative : `./${relative}`)};`;
    },

    generateBundle() {
      if (isImported) this.emitFile({ type: 'asset', fileName: getFileName(), source });
    },
  };
}
