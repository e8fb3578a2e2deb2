import assert from 'node:assert/strict';
import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { parseAst } from 'vite';
import { createPackageView } from '../plugin-page/package-view.js';
import { HOOKS } from '../timers/hooks.js';
import { rewrite } from './rewrite.js';

const GAP = fc.constantFrom('', '', ' ', '\n', ' /* a.b */ ', ' // a.b \n');
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));

const { program } = fc.letrec((tie) => ({
  object: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('self', 'globalThis', 'other', 'holder.root', 'holder?.root', 'none?.root'),
    join('(', tie('object'), ')'),
    join('(note(1), ', tie('object'), ')'),
    join('same(', tie('object'), ')'),
    // Were its result missing, the rewritten chain would end where the original throws.
    join('holder?.same(', tie('object'), ' ?? other)'),
    join('((none || ', tie('object'), '))'),
    join('[', tie('object'), '][0]'),
  ),
  setter: fc.oneof(
    fc.constant('setTimeout'),
    join(tie('object'), GAP, fc.constantFrom('.', '?.'), GAP, 'setTimeout'),
    join(tie('object'), GAP, fc.constantFrom("['setTimeout']", '?.[`setTimeout`]')),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('2', '3'),
    join(tie('setter'), GAP, fc.constantFrom('(', '?.('), tie('value'), ')'),
    join(tie('setter'), '.call(other, ', tie('value'), ')'),
    join('(0, ', tie('setter'), ')(', tie('value'), ')'),
    join('typeof ', tie('setter')),
    join('(', tie('setter'), ' === ', tie('setter'), ')'),
    join(tie('setter'), fc.constantFrom('.name', '.length', '.mark')),
    join('({ setTimeout }).setTimeout.length'),
    join('`${', tie('value'), '}`'),
    join('(() => ', tie('value'), ')()'),
  ),
  statement: fc.oneof(
    { maxDepth: 3 },
    join('note(', tie('value'), ')'),
    join('setTimeout(', tie('value'), ')'),
    join('{ const saved = ', tie('setter'), '; saved.mark = 7; note(setTimeout.mark) }'),
    join('{ const { setTimeout } = ', tie('object'), ';', tie('statement'), '}'),
    join('{ const { setTimeout: set, ...rest } = ', tie('object'), '; note(rest.own) }'),
    join('{ const setTimeout = other.setTimeout;', tie('statement'), '}'),
    join('void function (setTimeout) {', tie('statement'), '}(', tie('setter'), ')'),
    join('if (', tie('value'), ') ', tie('statement')),
    join('for (const key of [', tie('value'), ']) ', tie('statement')),
  ),
  program: fc
    .array(tie('statement'), { maxLength: 3 })
    .chain((statements) => fc.constantFrom('\n', ';').map((end) => statements.join(end))),
}));

const context = createContext({});
runInContext(
  `var self = globalThis, own = 5, none, notes, isLent;
  var note = (value) => (notes.push(String(value)), value), same = (value) => value;
  var holder = { root: self, same };
  var other = { own: 6, setTimeout(value) { return note('other ' + (this === other) + value); } };`,
  context,
);
const realm = runInContext('self', context);

/** The page's own view, which reads the globals of this process. */
function createInPackage(lent) {
  const core = {
    set lentTraits(traits) {
      if (traits) lent.push(traits);
    },
  };
  const view = createPackageView({ [HOOKS]: { core } }, {}, false);
  const setter = view.functionFor('setTimeout', realm.setTimeout);
  const global = new Proxy({}, { get: (_, key) => (key === 'setTimeout' ? setter : realm[key]) });
  return (value) => (value === realm ? global : value === realm.setTimeout ? setter : value);
}

function run(code, lent) {
  runInContext(
    "notes = []; self.setTimeout = function set(a) { return note('set ' + a); }",
    context,
  );
  context.__frameTimersInPackage = createInPackage(lent);
  try {
    runInContext(`(function () {${code}\n})()`, context);
    return [...context.notes];
  } catch ({ name }) {
    return [...context.notes, name];
  }
}

describe('generated programs', () => {
  it('do the same once they are rewritten, with either parser', function () {
    this.timeout(30_000);
    const lent = [];
    const property = fc.property(program, (code) => {
      const rewritten = String(rewrite(code, 'a', 'run') ?? code);
      assert.equal(String(rewrite(code, 'a', 'run', parseAst) ?? code), rewritten);
      assert.deepEqual(run(rewritten, lent), run(code, []));
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 24), numRuns: 1500 });
    assert.ok(lent.length > 300, `${lent.length}`);
  });
});
