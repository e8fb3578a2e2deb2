/* global describe, it */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';
import { tsImport } from 'tsx/esm/api';
import { ROOT } from '../../scripts/lib/root.js';

/** Acorn is not the parser that the rewriter uses. */
function parses(code) {
  return ['module', 'commonjs'].some((sourceType) => {
    try {
      return Boolean(parse(code, { ecmaVersion: 'latest', sourceType }));
    } catch {
      return false;
    }
  });
}

describe("rewriting all of this checkout's node_modules", () => {
  it('handles each script, and leaves it one that parses, with as many lines', async () => {
    const { rewriteFile } = await tsImport('../../src/plugin/rewriter.ts', import.meta.url);
    const files = readdirSync(path.join(ROOT, 'node_modules'), {
      recursive: true,
      withFileTypes: true,
    })
      .filter((entry) => entry.isFile() && /\.[cm]?js$/.test(entry.name))
      .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name));
    const faults = [];
    let rewritten = 0;
    for (const id of files) {
      const code = readFileSync(id, 'utf8');
      const warn = (text) => parses(code) && faults.push(text);
      const edited = rewriteFile(
        { code, id, owner: { name: 'a', policy: 'run' } },
        warn,
      )?.toString();
      if (edited === undefined) continue;
      rewritten++;
      const hasSameLines = edited.split('\n').length === code.split('\n').length;
      if (!hasSameLines || (!parses(edited) && parses(code))) faults.push(id);
    }
    console.log(`      ${rewritten} of ${files.length} files were rewritten.`);
    assert.deepEqual(faults, []);
    assert.ok(rewritten > 500);
  }).timeout(600_000);
});
