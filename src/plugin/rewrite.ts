/*
 * Wraps each reach in a call of the page's function. No line moves, a prologue such as 'use client'
 * stays first, and a CommonJS file gains no `import`.
 */
import MagicString from 'magic-string';
import { IN_PACKAGE } from '../plugin-page/protocol.js';
import type { PackagePolicy } from '../plugin-page/protocol.js';
import { SETTER_NAME } from './mentions.js';
import type { ModuleParser } from './parse.js';
import { findReaches } from './reaches.js';
import type { Reach } from './reaches.js';

/** It needs nothing of the file, because a package may send a function's text to a worker. */
const CALLEE = `(typeof ${IN_PACKAGE} === "function" ? ${IN_PACKAGE} : function (value) { return value; })`;

/** The call has ended an optional chain, so the member after it needs one of its own. */
function continueChain(edited: MagicString, objectEnd: number): void {
  const spaceAndComments = /(?:\s|\/\*[^]*?\*\/|(?:\/\/|<!--|-->).*)*/y;
  spaceAndComments.lastIndex = objectEnd;
  spaceAndComments.test(edited.original);
  const { lastIndex } = spaceAndComments;
  edited.appendRight(lastIndex, edited.original[lastIndex] === '.' ? '?' : '?.');
}

function wrap(edited: MagicString, { node, form }: Reach, args: string): void {
  const { original } = edited;
  const text = original.slice(node.start, node.end);
  const [open, close] = node.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
  edited.prependRight(node.start, `${form === 'shorthand' ? `${text}: ` : ''}${CALLEE}(${open}`);
  edited.appendLeft(node.end, `${close}, ${args})`);
  if (form === 'chained') continueChain(edited, node.end);
}

/** Returns nothing if the file needs no change. It throws if the file cannot be parsed. */
export function rewrite(
  code: string,
  name: string,
  policy: PackagePolicy,
  parseModule?: ModuleParser,
): MagicString | undefined {
  if (!SETTER_NAME.test(code) || code.includes(IN_PACKAGE)) return undefined;
  const { reaches, statementStarts, mayWrap } = findReaches(code, parseModule);
  if (reaches.length === 0) return undefined;

  const edited = new MagicString(code);
  // An inner expression is wrapped before one around it.
  const lengthOf = ({ node }: Reach): number => node.end - node.start;
  const args = [name, policy, mayWrap].map((value) => JSON.stringify(value)).join(', ');
  for (const reach of reaches.sort((a, b) => lengthOf(a) - lengthOf(b))) wrap(edited, reach, args);
  // Otherwise the bracket would call the line before it, if that has no semicolon.
  for (const start of new Set(reaches.map(({ node }) => node.start))) {
    if (statementStarts.has(start)) edited.prependRight(start, ';');
  }
  return edited;
}
