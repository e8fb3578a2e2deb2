/*
 * Finds the expressions through which a file may reach a global timer function. Whether an object is
 * the global one is decided in the page, so aliases and parameters need no analysis here.
 */
import { analyze } from 'eslint-scope';
import type { Node, Path } from './mentions.js';
import { findMentions } from './mentions.js';
import { parseAnyKind, parseQuickly } from './parse.js';
import type { ModuleParser } from './parse.js';
import { roleOf } from './roles.js';

/** An expression whose value is to be exchanged for the package's view of it. */
export interface Reach {
  readonly node: Node;
  /** `shorthand` is `{ setTimeout }`, and `chained` is the object in `a?.b.setTimeout`. */
  readonly form: 'plain' | 'shorthand' | 'chained';
}

export interface Reaches {
  readonly reaches: Reach[];
  /** Of the expressions around them that may follow another statement. */
  readonly statementStarts: ReadonlySet<number>;
  /** Whether the file assigns to a timer function of what may be the global object. */
  readonly mayWrap: boolean;
}

const NOT_VARIABLES = ['key', 'label', 'imported', 'exported'];

function isVariable({ node, parent, key }: Path): boolean {
  const isComputed = 'computed' in parent!.node && parent!.node.computed;
  const isName = (NOT_VARIABLES.includes(key) || key === 'property') && !isComputed;
  return node.type === 'Identifier' && !isName && parent!.node.type !== 'ExportSpecifier';
}

function isInsideWith(mention: Path): boolean {
  let path: Path | undefined = mention;
  while (path !== undefined && path.node.type !== 'WithStatement') path = path.parent;
  return path !== undefined;
}

function isInOptionalChain(node: Node): boolean {
  if (node.type === 'MemberExpression')
    return node.optional === true || isInOptionalChain(node.object as Node);
  return (
    node.type === 'CallExpression' &&
    (node.optional === true || isInOptionalChain(node.callee as Node))
  );
}

function addStatementStarts(starts: Set<number>, mention: Path): void {
  for (let path: Path | undefined = mention; path !== undefined; path = path.parent) {
    const isInList =
      path.parent !== undefined && Array.isArray(Reflect.get(path.parent.node, path.key));
    if (path.node.type === 'ExpressionStatement' && isInList) starts.add(path.node.start);
  }
}

/** The expression that an object pattern takes apart, if there is just one. */
function findSource({ node: pattern, parent }: Path): Node | undefined {
  const { node } = parent!;
  // The package's view of the global object has no keys to list.
  const { properties } = pattern as Node & { properties: Node[] };
  if (properties.some(({ type }) => type === 'RestElement')) return undefined;
  if (node.type === 'VariableDeclarator') return (node.init as Node | null) ?? undefined;
  // Elsewhere, an assignment's own value could be used, and must stay the global object itself.
  const isStatement = parent!.parent!.node.type === 'ExpressionStatement';
  return node.type === 'AssignmentExpression' && isStatement ? (node.right as Node) : undefined;
}

/**
 * The variables that are locals, other than those which a pattern with no one source gives, such as a
 * parameter's. Those may hold the global's function.
 */
function findLocals(program: Node, fromPatterns: ReadonlySet<number>): Set<number> {
  const sourceType =
    program.type === 'Program' && program.sourceType === 'module' ? 'module' : 'commonjs';
  const options = {
    ecmaVersion: 2022,
    sourceType,
    ignoreEval: true,
    fallback: 'iteration',
  } as const;
  const locals = new Set<number>();
  for (const { variables } of analyze(program as never, options).scopes) {
    for (const { identifiers, references } of variables) {
      const declared = identifiers.map((node) => node.range![0]);
      for (const start of declared) locals.add(start);
      if (declared.some((start) => fromPatterns.has(start))) continue;
      for (const { identifier } of references) locals.add(identifier.range![0]);
    }
  }
  return locals;
}

export function findReaches(code: string, parseModule?: ModuleParser): Reaches {
  const reaches = new Map<Node, Reach['form']>();
  const variables: Path[] = [];
  const fromPatterns = new Set<number>();
  const statementStarts = new Set<number>();
  let mayWrap = false;

  function addMember(path: Path): void {
    const member = path.node as Node & { object: Node; optional?: boolean };
    const { object } = member;
    const role = roleOf(path);
    if (role === 'write' && object.type === 'Identifier' && object.name !== 'exports')
      mayWrap = true;
    if (role !== 'use' || object.type === 'Super') return;
    const isChained = member.optional !== true && isInOptionalChain(object);
    reaches.set(object, isChained ? 'chained' : 'plain');
  }

  function addPatternKey(property: Path): void {
    const source = findSource(property.parent!);
    if (source !== undefined) reaches.set(source, 'plain');
    else fromPatterns.add((property.node as Node & { value: Node }).value.start);
  }

  for (const path of findMentions(parseQuickly(code, parseModule), code)) {
    const parent = path.parent!;
    addStatementStarts(statementStarts, path);
    if (isVariable(path)) variables.push(path);
    else if (path.key === 'property' && parent.node.type === 'MemberExpression') addMember(parent);
    else if (path.key === 'key' && parent.parent!.node.type === 'ObjectPattern')
      addPatternKey(parent);
  }

  // Most files declare no such name, and then need no analysis of their scopes.
  const mayDeclare = variables.some((path) => roleOf(path) === 'write');
  const locals = mayDeclare ? findLocals(parseAnyKind(code, true), fromPatterns) : new Set();
  for (const path of variables.filter(({ node }) => !locals.has(node.start))) {
    const role = roleOf(path);
    const parent = path.parent!.node;
    if (role === 'write') mayWrap = true;
    if (role !== 'use' || isInsideWith(path)) continue;
    reaches.set(path.node, parent.type === 'Property' && parent.shorthand ? 'shorthand' : 'plain');
  }
  return {
    reaches: Array.from(reaches, ([node, form]) => ({ node, form })),
    statementStarts,
    mayWrap,
  };
}
