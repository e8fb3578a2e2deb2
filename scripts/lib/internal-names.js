import ts from 'typescript';

const isMember = (node) => ts.isPropertySignature(node) || ts.isMethodSignature(node);

function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

/** The name that a node uses as a property, and the type that is to have it. */
function findUse(checker, node) {
  if (ts.isPropertyAccessExpression(node)) {
    return [node.name.text, checker.getTypeAtLocation(node.expression)];
  }
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
    return [(node.propertyName ?? node.name).text, checker.getTypeAtLocation(node.parent)];
  }
  if (node.name && node.parent && ts.isObjectLiteralExpression(node.parent)) {
    return [node.name.text, checker.getContextualType(node.parent)];
  }
  return undefined;
}

const INTERNAL = /(^|\/)src\/(loop\/|timers\/(?!hooks)|background\/|missing\/|host\/clock)/;
const PUBLIC_TYPES = 'dist/index.d.ts';
const CORE = /(^|\/)src\/(\w+\.ts|(install|host|loop|timers|background|missing)\/)/;

/**
 * The core's property names that never leave its bundle, and so can be shortened. The compiler must
 * trace every use of such a name to an internal interface. It must also be absent from the public
 * types, which are built already, and from every string, which may be a key.
 */
export function findInternalNames() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram([...fileNames, PUBLIC_TYPES], options);
  const checker = program.getTypeChecker();
  const used = new Set();
  const kept = new Set();

  function isInternal(name, type) {
    const types = type?.isUnion() ? type.types : [type];
    const declarations = types.flatMap((one) => one?.getProperty(name)?.declarations ?? []);
    const isOurs = (node) =>
      ts.isInterfaceDeclaration(node.parent) && INTERNAL.test(node.getSourceFile().fileName);
    return declarations.length > 0 && declarations.every(isOurs);
  }

  walk(program.getSourceFile(PUBLIC_TYPES), (node) => isMember(node) && kept.add(node.name.text));
  for (const file of program.getSourceFiles().filter((one) => !one.isDeclarationFile)) {
    const isCore = CORE.test(file.fileName);
    walk(file, (node) => {
      const isText = ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent);
      if (isText && isCore) kept.add(node.text);
      const [name, type] = findUse(checker, node) ?? [];
      if (name === undefined) return;
      // Optional entries reach into a runtime that may be the script's, from bundles of their own.
      if (isInternal(name, type)) (isCore ? used : kept).add(name);
      else if (isCore) kept.add(name);
    });
  }
  return [...used].filter((name) => !kept.has(name));
}
