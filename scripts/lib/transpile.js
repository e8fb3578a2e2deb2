import path from 'node:path';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
const compilerOptions = {
  ...options,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** By file name. Most files are in several bundles. */
const results = new Map();

function transpileFile(source, fileName) {
  const { outputText, sourceMapText } = ts.transpileModule(source, { fileName, compilerOptions });
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
}

/** A Rollup plugin that strips types file by file, which is far quicker than a whole program. */
export const transpile = {
  name: 'transpile',
  resolveId(id, importer) {
    if (!importer?.endsWith('.ts') || !id.startsWith('.')) return null;
    return path.resolve(path.dirname(importer), id.replace(/\.js$/, '.ts'));
  },
  transform(source, fileName) {
    if (!results.has(fileName)) results.set(fileName, transpileFile(source, fileName));
    return results.get(fileName);
  },
};
