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

/**
 * The property names that never leave an entry's bundle, and so can be shortened. The compiler must
 * trace every use of such a name to an interface in one of the `internal` files. It must also be absent
 * from the entry's public types, which are built already, and from every string, which may be a key.
 */
export function findInternalNames(entry, internal) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const publicTypes = `dist/${entry}.d.ts`;
  const program = ts.createProgram([`src/${entry}.ts`, publicTypes], options);
  const checker = program.getTypeChecker();
  const used = new Set();
  const kept = new Set();

  function isInternal(name, type) {
    const types = type?.isUnion() ? type.types : [type];
    const declarations = types.flatMap((one) => one?.getProperty(name)?.declarations ?? []);
    const isOurs = (node) =>
      ts.isInterfaceDeclaration(node.parent) && internal.test(node.getSourceFile().fileName);
    return declarations.length > 0 && declarations.every(isOurs);
  }

  walk(program.getSourceFile(publicTypes), (node) => isMember(node) && kept.add(node.name.text));
  for (const file of program.getSourceFiles().filter((one) => !one.isDeclarationFile)) {
    walk(file, (node) => {
      if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
      const [name, type] = findUse(checker, node) ?? [];
      if (name !== undefined) (isInternal(name, type) ? used : kept).add(name);
    });
  }
  return [...used].filter((name) => !kept.has(name));
}
