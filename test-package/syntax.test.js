/* global describe, it */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { transform } from 'esbuild';
import { manifest } from './support/manifest.js';

const ECMASCRIPT = 2021;

function builtFiles() {
  return readdirSync('dist', { recursive: true })
    .filter((file) => /\.c?js$/.test(file))
    .map((file) => [file, readFileSync(`dist/${file}`, 'utf8')]);
}

describe('the built code', () => {
  it(`parses as ES${ECMASCRIPT}`, () => {
    for (const [file, code] of builtFiles()) {
      const sourceType = /\.min\.js$|\.cjs$|^clock-worker/.test(file) ? 'script' : 'module';
      assert.doesNotThrow(
        () => parse(code, { ecmaVersion: ECMASCRIPT, sourceType, allowHashBang: true }),
        file,
      );
    }
  });

  it('has no syntax that the oldest browsers of browserslist need rewritten', async () => {
    const oldest = manifest.browserslist.map((query) => query.replace(/(_saf)? >= /, ''));
    // esbuild counts `\p{…}` as missing wherever the newest Unicode scripts are. Ours are old categories.
    const supported = { 'regexp-unicode-property-escapes': true };
    for (const [file, code] of builtFiles()) {
      const compile = async (target) => (await transform(code, { target, supported })).code;
      assert.ok((await compile(oldest)) === (await compile('esnext')), file);
    }
  });
});
