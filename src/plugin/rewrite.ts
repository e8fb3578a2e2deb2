/*
 * Wraps each reach in a call of one function, which is added at the end of the file. So no line
 * moves, a prologue such as 'use client' stays first, and a CommonJS file gains no `import`.
 */
import MagicString from 'magic-string';
import { IN_PACKAGE } from '../plugin-page/protocol.js';
import type { PackagePolicy } from '../plugin-page/protocol.js';
import { SETTER_NAME } from './mentions.js';
import { findReaches } from './reaches.js';
import type { Reach } from './reaches.js';

const HELPER = '__frameTimersView';

function wrap(edited: MagicString, { node, form }: Reach): void {
  const { original } = edited;
  const text = original.slice(node.start, node.end);
  // Minified code may have a keyword right before it, as in `return[a][0].setTimeout`.
  const space = /\w/.test(original[node.start - 1] ?? '') ? ' ' : '';
  const [open, close] = node.type === 'SequenceExpression' ? ['((', '))'] : ['(', ')'];
  edited.prependRight(node.start, `${form === 'shorthand' ? `${text}: ` : space}${HELPER}${open}`);
  edited.appendLeft(node.end, close);
  // The call has ended the optional chain, so the rest needs one of its own.
  if (typeof form === 'object')
    edited.prependRight(original.lastIndexOf('.', form.chainedTo.start), '?');
}

/** Returns nothing if the file needs no change. It throws if the file cannot be parsed. */
export function rewrite(
  code: string,
  name: string,
  policy: PackagePolicy,
): MagicString | undefined {
  if (!SETTER_NAME.test(code) || code.includes(IN_PACKAGE)) return undefined;
  const { reaches, mayWrap } = findReaches(code);
  if (reaches.length === 0) return undefined;

  const edited = new MagicString(code);
  // An inner expression is wrapped before one around it.
  const lengthOf = ({ node }: Reach): number => node.end - node.start;
  for (const reach of reaches.sort((a, b) => lengthOf(a) - lengthOf(b))) wrap(edited, reach);
  const args = [name, policy, mayWrap].map((value) => JSON.stringify(value)).join(', ');
  return edited.append(
    `\n;function ${HELPER}(value) { return typeof ${IN_PACKAGE} === "function" ? ${IN_PACKAGE}(value, ${args}) : value; }\n`,
  );
}
