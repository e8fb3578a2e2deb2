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

/** The identifiers and strings that are such a name, in the order of the source. */
export function findMentions(program: Node, code: string): Path[] {
  const offsets = Array.from(code.matchAll(new RegExp(SETTER_NAME, 'g')), ({ index }) => index);
  const mentions: Path[] = [];

  function visit(path: Path, candidates: number[]): void {
    const { node } = path;
    const inside = candidates.filter((offset) => offset >= node.start && offset < node.end);
    if (inside.length === 0) return;
    if (isSetterName(node)) mentions.push(path);
    for (const [key, value] of Object.entries(node)) {
      for (const child of Array.isArray(value) ? value : [value]) {
        if (isNode(child)) visit({ node: child, parent: path, key }, inside);
      }
    }
  }

  visit({ node: program, parent: undefined, key: '' }, offsets);
  return mentions;
}
