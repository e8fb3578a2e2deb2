/* An ESLint rule against circles of imports. Types may refer to each other. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

const resolve = (from, specifier) =>
  path.resolve(path.dirname(from), specifier.replace(/\.js$/, '.ts'));

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const source = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const { importedFiles } = ts.preProcessFile(
      source.replace(/^(import|export) type [^;]*;/gm, ''),
    );
    const relative = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
    importsByFile.set(
      file,
      relative.map(({ fileName }) => resolve(file, fileName)),
    );
  }
  return importsByFile.get(file);
}

function findRoute(from, to, visited = new Set()) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of importsOf(from)) {
    const route = findRoute(next, to, visited);
    if (route) return [from, ...route];
  }
  return undefined;
}

export const noImportCircle = {
  create(context) {
    // An editor keeps the linter running while files change.
    importsByFile.delete(context.filename);
    function check({ source, importKind, exportKind }) {
      if (importKind === 'type' || exportKind === 'type' || !source?.value.startsWith('.')) return;
      const route = findRoute(resolve(context.filename, source.value), context.filename);
      if (!route) return;
      const names = route.map((file) => path.basename(file)).join(', ');
      context.report({ node: source, message: `This import makes a circle, through ${names}.` });
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
