/*
 * Rollup and Rolldown may move any module into a chunk that runs before its importer. So the install
 * is no module: it is a file of its own, and the first import of every chunk.
 */
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Plugin, RenderedChunk } from 'rollup';
import type { Options } from '../options.js';
import { installScript } from './page-code.js';

export type OutputHooks = Pick<Plugin, 'outputOptions' | 'generateBundle'>;

const MODULE_FORMATS = ['es', 'esm', 'module'];

export function installFileName(options: Options): string {
  const hash = createHash('sha256').update(installScript(options)).digest('hex');
  return `frame-timers-${hash.slice(0, 8)}.js`;
}

/** It keeps no state, because several outputs may be written at once. */
export function installFirst(options: Options, getFolder: () => string): OutputHooks {
  const source = installScript(options);
  const name = installFileName(options);
  const getFileName = (): string => path.posix.join(getFolder(), name);

  function introOf(
    { isEntry, imports, dynamicImports, fileName }: RenderedChunk,
    format: string,
  ): string {
    const isAlone = isEntry && imports.length === 0 && dynamicImports.length === 0;
    if (isAlone || !MODULE_FORMATS.includes(format)) return isEntry ? source : '';
    const relative = path.posix.relative(path.posix.dirname(fileName), getFileName());
    return `import ${JSON.stringify(relative.startsWith('../') ? relative : `./${relative}`)};`;
  }

  return {
    outputOptions(output) {
      const { format = 'es', intro = '' } = output;
      return {
        ...output,
        intro: async (chunk) =>
          introOf(chunk, format) + (typeof intro === 'function' ? await intro(chunk) : intro),
      };
    },

    generateBundle(_, bundle) {
      const isImported = Object.values(bundle).some(
        (file) => file.type === 'chunk' && file.code.includes(name),
      );
      if (isImported) this.emitFile({ type: 'asset', fileName: getFileName(), source });
    },
  };
}
