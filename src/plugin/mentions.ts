/* Finds where a syntax tree has a timer function's name, without walking the rest of it. */
import type { ESTree } from 'meriyah';
import { SETTERS } from '../plugin-page/protocol.js';

export type Node = ESTree.Node & { start: number; end: number };

/** A node, and how it hangs in the tree. */
export interface Path {
  readonly node: Node;
  readonly parent: Path | undefined;
  /** The parent's field that holds it. */
  readonly key: string;
}

/** It only tells which files and branches are worth a look. */
export const SETTER_NAME = new RegExp(`\\b(?:${SETTERS.join('|')})\\b`);

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

function isSetterName(node: Node): boolean {
  let text: unknown;
  if (node.type === 'Identifier') text = node.name;
  if (node.type === 'Literal') text = node.value;
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0)
    text = node.quasis[0]!.value.cooked;
  return SETTERS.some((name) => name === text);
}

/** The identifiers and strings that are such a name. */
export function findMentions(program: Node, code: string): Path[] {
  const offsets = Array.from(code.matchAll(new RegExp(SETTER_NAME, 'g')), ({ index }) => index);
  const mentions: Path[] = [];

  // A stack of our own, because generated code can be nested more deeply than calls can.
  const stack: [Path, number[]][] = [[{ node: program, parent: undefined, key: '' }, offsets]];
  while (stack.length > 0) {
    const [path, candidates] = stack.pop()!;
    const { node } = path;
    const inside = candidates.filter((offset) => offset >= node.start && offset < node.end);
    if (inside.length === 0) continue;
    if (isSetterName(node)) mentions.push(path);
    for (const [key, value] of Object.entries(node)) {
      for (const child of Array.isArray(value) ? value : [value]) {
        if (isNode(child)) stack.push([{ node: child, parent: path, key }, inside]);
      }
    }
  }
  return mentions;
}
