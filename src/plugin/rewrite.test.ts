import assert from 'node:assert/strict';
import { createContext, runInContext } from 'node:vm';
import { parseAst } from 'vite';
import { rewrite as rewriteWith } from './rewrite.js';
import { rewriteFile } from './rewriter.js';

/** Every case must come out the same with Rolldown's parser, which Vite exports. */
function rewrite(code, name, policy) {
  const edited = rewriteWith(code, name, policy);
  assert.equal(String(rewriteWith(code, name, policy, parseAst)), String(edited));
  return edited;
}

/** Runs code in a realm of its own. Returns who got each call, `scoped` or `plain`, and what it logged. */
function run(code) {
  const context = createContext({ calls: [] });
  runInContext(
    `var window = globalThis, self = globalThis, f = () => {};
    const plain = (globalThis.setTimeout = () => calls.push('plain'));
    const scoped = () => calls.push('scoped');
    const view = new Proxy(globalThis, { get: (target, key) => (key === 'setTimeout' ? scoped : target[key]) });
    globalThis.__frameTimersInPackage = (value) => (value === window ? view : value === plain ? scoped : value);`,
    context,
  );
  runInContext(`(function () {${rewrite(code, 'a', 'run') ?? code}\n})()`, context);
  return context.calls.join();
}

describe('rewriting a package', () => {
  for (const code of [
    'setTimeout(f)',
    'window.setTimeout(f)',
    'globalThis["setTimeout"](f)',
    'self[`setTimeout`](f)',
    'self?.setTimeout?.(f)',
    'const a = { b: self }; a?.b.setTimeout(f)',
    'const a = { b: self }; a?.b. // a note.\n setTimeout(f)',
    'const a = { b: self }; a?.b /* . */ ["setTimeout"](f)',
    'const { setTimeout, ...rest } = self; setTimeout(rest.f.call)',
    'const alias = window; alias.setTimeout(f)',
    '(function (root) { root.setTimeout(f) })(this)',
    '(function () { this.setTimeout(f) })()',
    '(function () { return[self][0].setTimeout(f) })()',
    '(0, self).setTimeout(f)',
    '(0, self.setTimeout)(f)',
    'const saved = typeof setTimeout === "function" ? setTimeout : null; saved(f)',
    'const set = self.missing || self.setTimeout; set(f)',
    'self.setTimeout.bind(self)(f)',
    'setTimeout.apply(self, [f])',
    'new Object(self.setTimeout(f))',
    'new (self.setTimeout(f).constructor)()',
    'new Object(self).setTimeout(f)',
    'const { setTimeout, calls } = self; setTimeout(f)',
    'let set; ({ setTimeout: set } = self); set(f)',
    '(function ({ setTimeout }) { setTimeout(f) })(self)',
    'const timers = { setTimeout }; timers.setTimeout(f)',
    'const setTimeout = self.setTimeout; setTimeout(f)',
    'function inner(setTimeout) {} setTimeout(f)',
    '\uFEFFsetTimeout(f)',
    'const wide = "é😀"; ((setTimeout))(f)',
    'const a = f\nsetTimeout(f)',
    'switch (1) { case 1: f\nself.setTimeout.call(self, f) }',
    'if (!f) setTimeout(f); else setTimeout(f)',
    'with ({}) {} setTimeout(f); return',
    'const saved = setTimeout; if (saved === self.setTimeout) saved(f)',
  ]) {
    it(`reaches the scope from: ${code}`, () => assert.equal(run(code), 'scoped'));
  }

  for (const code of [
    'function setTimeout() {} setTimeout(f)',
    'function a(setTimeout) { setTimeout(f) }',
    '{ setTimeout(f); var setTimeout }',
    'import { setTimeout } from "timers"; setTimeout(f); export { setTimeout }',
    'try {} catch (setTimeout) { setTimeout(f) }',
    'class A extends B { setTimeout() { super.setTimeout() } static setInterval = 1 }',
    'const a = { setTimeout: 1, setInterval() {} }; setImmediate: for (;;) break setImmediate',
    'typeof setTimeout; typeof self.setTimeout; !setImmediate; "setTimeout" in self',
    'if (self.requestIdleCallback || self.setImmediate) a = self.setImmediate != null',
    'self.setTimeout = f; setInterval = f; delete self.setImmediate; [self.setTimeout] = a',
    'String(setTimeout.clock); new self.setTimeout',
    'new a.b.setTimeout.bind(); new setTimeout.call; new a.setTimeout.apply.Thing(1)',
    'new a.setTimeout`text`(); new setTimeout`text`.Thing',
    '@setTimeout class A { @a.b.setInterval(5) tick() {} }',
    'with (a) setTimeout(f)',
    '// setTimeout(f)\nconst text = "setTimeout(f)", pattern = /setTimeout/',
  ]) {
    it(`leaves alone: ${code}`, () =>
      assert.equal(rewrite(code, 'a', 'run')?.toString(), undefined));
  }

  it("keeps another object's method, its `this`, and the end of an optional chain", () => {
    const code = `const socket = { name: 'own', setTimeout() { calls.push(this.name) } };
      socket.setTimeout(); socket.missing?.inner.setTimeout(calls.push('evaluated')).more`;
    assert.equal(run(code), 'own');
  });

  for (const prologue of ["'use strict'", '"use client";', '#!/usr/bin/env node']) {
    it(`keeps ${prologue} first, and every line in its place`, () => {
      const lines = String(
        rewrite(`${prologue}\nsetTimeout(f);\nlast(); // end`, 'a', 'run'),
      ).split('\n');
      assert.deepEqual([lines[0], lines[2]], [prologue, 'last(); // end']);
    });
  }

  it('leaves a function whole, for a package that sends its text to a worker', () => {
    const code = rewrite(
      'function main() { setTimeout(1); self.setTimeout(2) } `${main}`',
      'a',
      'run',
    );
    const calls = [];
    const worker = createContext({ setTimeout: (value) => calls.push(value) });
    runInContext(`self = this; (${runInContext(String(code), createContext())})()`, worker);
    assert.deepEqual(calls, [1, 2]);
  });

  it("puts a package's name in only as a string", () => {
    const name = '");throw 1;//`${a}\n';
    const context = createContext({
      setTimeout() {},
      __frameTimersInPackage: (value, given) => ((context.seen = given), value),
    });
    runInContext(String(rewrite('setTimeout()', name, 'run')), context);
    assert.equal(context.seen, name);
  });

  it("tells the page of a file that may wrap the global, and not of one that sets an object's own", () => {
    const mayWrap = (code) =>
      /"run", true/.test(String(rewrite(`setTimeout(f); ${code}`, 'a', 'run')));
    const codes = [
      'root.setTimeout = f',
      'setTimeout = f',
      'this.setTimeout = f',
      'A.prototype.setTimeout = f',
    ];
    assert.deepEqual(codes.map(mayWrap), [true, true, false, false]);
  });

  it('rewrites a file with a pattern that is newer than this version of Node', () => {
    const code = 'setTimeout(f); /(?i:a)|(?<b>c)|(?<b>d)/; /\\p{Script=Not_Yet_Known}/u';
    assert.match(String(rewrite(code, 'a', 'run')), /"a", "run"/);
  });

  it('rewrites a sum of 4,000 strings', () => {
    assert.equal(run(`const text = (setTimeout(f), '')${" + 'a'".repeat(4000)}`), 'scoped');
  });

  it('leaves a file that is too deep for it as it is, with one warning', () => {
    const code = `function a(setTimeout) {} setTimeout(${'['.repeat(1e5)}${']'.repeat(1e5)})`;
    const warnings = [];
    const file = { code, id: 'deep.js', owner: { name: 'a', policy: 'run' } };
    assert.equal(
      rewriteFile(file, (text) => warnings.push(text)),
      undefined,
    );
    assert.match(
      warnings.join('\n'),
      /^frame-timers: deep.js cannot be parsed .* follow the page's policy.$/,
    );
  });

  it('does not parse a file with no timer in it, or rewrite one twice', () => {
    assert.equal(rewrite('not ( JavaScript; clearTimeout', 'a', 'run'), undefined);
    assert.equal(rewrite(String(rewrite('setTimeout(f)', 'a', 'run')), 'b', 'run'), undefined);
    assert.throws(() => rewrite('not ( JavaScript; setTimeout', 'a', 'run'), SyntaxError);
  });
});
