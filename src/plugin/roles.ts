/* What the code does with the value of an expression. */
import type { Node, Path } from './mentions.js';

/** `other` is a feature test, or any use in which the function is not going to be called. */
export type Role = 'use' | 'write' | 'other';

const CALLING_METHODS = ['call', 'apply', 'bind'];

function isNullish(node: Node): boolean {
  if (node.type === 'UnaryExpression') return node.operator === 'void';
  return (
    (node.type === 'Identifier' && node.name === 'undefined') ||
    (node.type === 'Literal' && node.value === null)
  );
}

/** A place that is given a value: by an assignment, a pattern, a declaration or a call. */
function isTarget({ parent, key }: Path): boolean {
  const { type } = parent!.node;
  if (type === 'Property') return key === 'value' && parent!.parent!.node.type === 'ObjectPattern';
  if (key === 'left') return type !== 'BinaryExpression' && type !== 'LogicalExpression';
  const isBinding = ['id', 'params', 'param', 'local'].includes(key);
  return isBinding || ['ArrayPattern', 'RestElement', 'UpdateExpression'].includes(type);
}

/** The call that we add would take the `new` for itself there, and a decorator's grammar has no room for it. */
function beginsCalleeOfNewOrDecorator(path: Path): boolean {
  let whole = path;
  while (whole.key === 'object' || whole.key === 'tag') whole = whole.parent!;
  const { node, parent } = whole.parent!;
  if (whole.key !== 'callee') return node.type === 'Decorator';
  return node.type === 'NewExpression' || parent!.node.type === 'Decorator';
}

export function roleOf(path: Path): Role {
  const parent = path.parent!.node;
  if (isTarget(path)) return 'write';
  if (path.key === 'test' || beginsCalleeOfNewOrDecorator(path)) return 'other';
  switch (parent.type) {
    case 'UnaryExpression':
      return 'other';
    case 'ChainExpression':
      return roleOf(path.parent!);
    case 'LogicalExpression':
      return parent.operator === '&&' && path.key === 'left' ? 'other' : roleOf(path.parent!);
    case 'BinaryExpression': {
      // A package may compare the global with the function that it saved, which is its own.
      const isComparison = /^[!=]==?$/.test(parent.operator);
      return isComparison && ![parent.left, parent.right].some((side) => isNullish(side as Node))
        ? 'use'
        : 'other';
    }
    case 'MemberExpression': {
      const { property, computed } = parent;
      const isCalled =
        !computed && property.type === 'Identifier' && CALLING_METHODS.includes(property.name);
      return isCalled ? 'use' : 'other';
    }
    default:
      return 'use';
  }
}
