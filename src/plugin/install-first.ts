/*
 * Rollup and Rolldown may move any module into a chunk that runs before its importer. So the install
 * is no module: it is a file of its own, and the first import of every entry.
 */
import path from 'node:path';
import type {
  OutputChunk,
  OutputOptions,
  Plugin,
  PluginContext,
  PreRenderedChunk,
  RenderedChunk,
} from 'rollup';
import type { Options } from '../install/options.js';
import { isFederated } from './federation.js';
import { isMainEntry, mainEntryFrom } from './one-core.js';
import { createInstallScript, ownFile } from './page-code.js';

const MODULE_FORMATS = ['es', 'esm', 'module'];

/** Vite and Astro load these entries as modules, whatever their code is. */
const PAGE_ENTRY = /\.(html|astro)(\?|$)|^\0?astro:/;

const STYLE_SHEET = /\.(css|less|s[ac]ss|styl|stylus|pcss|postcss|sss)(\?|$)/;

/** The entry of a page with no script, or of a style sheet. */
function isEmpty(
  { facadeModuleId, imports, modules }: RenderedChunk,
  scriptlessPages: ReadonlySet<string | null>,
): boolean {
  // A page that shares a style sheet imports a chunk for it, which Vite later removes.
  const importsNoCode = imports.length === 0 || scriptlessPages.has(facadeModuleId);
  return importsNoCode && Object.values(modules).every(({ code }) => !code?.trim());
}

function importsOnlyStyles(context: PluginContext, id: string): boolean {
  return context.getModuleInfo(id)?.importedIds.every((file) => STYLE_SHEET.test(file)) === true;
}

/** A service worker, for one, may be an entry that is not loaded as a module. */
function mayBeClassicScript({ exports, facadeModuleId }: RenderedChunk): boolean {
  return exports.length === 0 && !PAGE_ENTRY.test(facadeModuleId ?? '');
}

/** Frameworks serve and cache only certain folders, so the file lies among the other chunks. */
function findChunkFolder({ chunkFileNames = '', format = 'es' }: OutputOptions): string {
  const chunk: PreRenderedChunk = {
    type: 'chunk',
    name: 'frame-timers',
    exports: [],
    moduleIds: [ownFile('index.js')],
    facadeModuleId: ownFile('index.js'),
    isEntry: false,
    isDynamicEntry: false,
    isImplicitEntry: false,
  };
  try {
    const pattern = typeof chunkFileNames === 'string' ? chunkFileNames : chunkFileNames(chunk);
    return path.posix.dirname(pattern.replace('[format]', format).replace(/\[.*/, '_'));
  } catch {
    // The app's function was written for the app's own chunks.
    return '';
  }
}

/** A later plugin may have moved the chunks, so only the import itself says where the file must be. */
function findImportedFile({ code, fileName }: OutputChunk, name: string): string | undefined {
  const [, relative] = new RegExp(`import\\s*["'\`]([^"'\`]*${name}\\.js)`).exec(code) ?? [];
  return relative && path.posix.join(path.posix.dirname(fileName), relative);
}

function importOf(file: string, { fileName }: RenderedChunk): string {
  const relative = path.posix.relative(path.posix.dirname(fileName), file);
  return `import ${JSON.stringify(relative.startsWith('../') ? relative : `./${relative}`)};`;
}

/** Up to version 7, Vite expects this of every chunk, and gives it only to those that it renders. */
function addViteMetadata(chunk: object | undefined): void {
  if (chunk === undefined || 'viteMetadata' in chunk) return;
  Object.assign(chunk, { viteMetadata: { importedCss: new Set(), importedAssets: new Set() } });
}

/** Returns whether it is a chunk. The Rolldown of `rolldown-vite` 7 can only emit an asset. */
function emit(context: PluginContext, fileName: string, code: string): boolean {
  try {
    context.emitFile({ type: 'prebuilt-chunk', fileName, code });
    return true;
  } catch {
    context.emitFile({
      type: 'asset',
      name: path.posix.basename(fileName),
      fileName,
      source: code,
    });
    return false;
  }
}

/** It keeps nothing of one output, because several may be written at once. */
export function installFirst(options: Options): Plugin {
  const script = createInstallScript(options);
  const fileOf = (output: OutputOptions): string =>
    path.posix.join(findChunkFolder(output), `${script.name}.js`);
  let inputCount = 0;
  /** Set under federation only. */
  let ownEntries: (string | undefined)[] | undefined;
  const scriptlessPages = new Set<string | null>();

  function needsInstall(chunk: RenderedChunk): boolean {
    const ids = [chunk.facadeModuleId, ...chunk.moduleIds];
    if (ownEntries !== undefined) return ownEntries.some((id) => ids.includes(id!));
    return (chunk.isEntry && !isEmpty(chunk, scriptlessPages)) || chunk.moduleIds.some(isMainEntry);
  }

  function introOf(chunk: RenderedChunk, output: OutputOptions): string {
    if (!needsInstall(chunk)) return '';
    const isAlone = chunk.isEntry && chunk.imports.length + chunk.dynamicImports.length === 0;
    const isOneFile = output.file !== undefined || output.inlineDynamicImports === true;
    const staysWhole = isOneFile || (isAlone && (inputCount <= 1 || mayBeClassicScript(chunk)));
    const canImport = MODULE_FORMATS.includes(output.format ?? 'es');
    return canImport && !staysWhole ? importOf(fileOf(output), chunk) : script.source;
  }

  return {
    name: 'frame-timers:install',

    async buildStart({ input, plugins }) {
      const inputs = Object.values(input);
      inputCount = inputs.length;
      if (!isFederated((plugins ?? []).map(({ name }) => name))) return;
      const resolved = await Promise.all(inputs.map((id) => this.resolve(id)));
      ownEntries = resolved.map((entry) => entry?.id);
    },

    load: {
      filter: { id: /index\.js$/ },
      handler: (id) => (ownEntries === undefined && isMainEntry(id) ? mainEntryFrom(script) : null),
    },

    renderStart() {
      scriptlessPages.clear();
      for (const id of this.getModuleIds()) {
        if (id.endsWith('.html') && importsOnlyStyles(this, id)) scriptlessPages.add(id);
      }
    },

    outputOptions(output) {
      const { intro = '' } = output;
      return {
        ...output,
        intro: async (chunk) =>
          introOf(chunk, output) + (typeof intro === 'function' ? await intro(chunk) : intro),
      };
    },

    // Manifests and preload links are made from the chunks' imports, in this same hook.
    generateBundle: {
      order: 'pre',
      handler(_, bundle) {
        const isChunkByName = new Map<string, boolean>();
        for (const chunk of Object.values(bundle).filter((file) => file.type === 'chunk')) {
          const fileName = findImportedFile(chunk, script.name);
          if (fileName === undefined) continue;
          if (!isChunkByName.has(fileName))
            isChunkByName.set(fileName, emit(this, fileName, script.source));
          addViteMetadata(bundle[fileName]);
          if (isChunkByName.get(fileName)) chunk.imports = [fileName, ...chunk.imports];
        }
      },
    },
  };
}
