import { parse } from 'meriyah';
import type { Node } from './mentions.js';

/** Parses a module or a script. A `range` on each node slows it by a quarter, and only scope analysis needs one. */
export function parseAnyKind(code: string, range = false): Node {
  const options = {
    ranges: { start: true, end: true, range },
    next: true,
    webcompat: true,
    // The judge would be this version of Node, which may know less syntax than the browser.
    validateRegex: false,
  };
  try {
    return parse(code, { ...options, sourceType: 'module' }) as Node;
  } catch (moduleError) {
    try {
      return parse(code, { ...options, sourceType: 'commonjs' }) as Node;
    } catch (scriptError) {
      // The attempt that got further had the right kind.
      const [first, second] = [moduleError, scriptError] as { start: number }[];
      throw second!.start > first!.start ? second : first;
    }
  }
}

/** A bundler's own parser of modules, which is native code and needs no warming up. */
export type ModuleParser = (code: string) => unknown;

export function parseQuickly(code: string, parseModule: ModuleParser | undefined): Node {
  try {
    if (parseModule !== undefined) return parseModule(code) as Node;
  } catch {
    // It may be a script. If it is broken, our own parser names the place.
  }
  return parseAnyKind(code);
}
