import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findPackageOf } from './installed-packages.js';
import { checkPluginOptions } from './options.js';
import { findPolicies } from './policies.js';
import { createRewriter } from './rewriter.js';

const DEPENDENCIES = {
  socket: ['engine', 'shared'],
  engine: ['parser', 'socket'],
  parser: [],
  charts: ['shared', 'easing'],
  easing: [],
  shared: [],
  '@log/core': [],
  '@log/replay': [],
};
const DIRECT = ['socket', 'charts', '@log/core', '@log/replay'];

const FOLDERS = {
  npm: (name) => `node_modules/${name}`,
  pnpm: (name) => `node_modules/.pnpm/${name.replace('/', '+')}@1/node_modules/${name}`,
};

for (const [layout, folderOf] of Object.entries(FOLDERS)) {
  describe(`the policies of packages, in ${layout}'s layout,`, () => {
    let root;

    function addPackage(folder, names) {
      mkdirSync(path.join(root, folder), { recursive: true });
      const dependencies = Object.fromEntries(names.map((name) => [name, '1']));
      writeFileSync(path.join(root, folder, 'package.json'), JSON.stringify({ dependencies }));
      if (layout === 'npm') return;
      for (const name of names) {
        const link = path.join(root, folder, folder === '.' ? 'node_modules' : '..', name);
        mkdirSync(path.dirname(link), { recursive: true });
        symlinkSync(path.join(root, folderOf(name)), link, 'junction');
      }
    }

    before(() => {
      root = realpathSync(mkdtempSync(path.join(tmpdir(), 'frame-timers-policies-')));
      for (const [name, names] of Object.entries(DEPENDENCIES)) addPackage(folderOf(name), names);
      addPackage('.', DIRECT);
    });
    after(() => rmSync(root, { recursive: true }));

    function policiesOf(packages, names) {
      const policies = findPolicies(checkPluginOptions({ packages }), root);
      return names.map((name) =>
        policies.of(findPackageOf(path.join(root, folderOf(name), 'lib/index.js'))),
      );
    }

    it('are throttle, or that of *', () => {
      assert.deepEqual(
        [policiesOf({}, ['parser']), policiesOf({ '*': 'page' }, ['parser'])],
        [['throttle'], ['page']],
      );
    });

    it('pass to dependencies that are not named, through a cycle too', () => {
      assert.deepEqual(policiesOf({ socket: 'run' }, ['engine', 'parser', 'easing']), [
        'run',
        'run',
        'throttle',
      ]);
      assert.deepEqual(policiesOf({ socket: 'run', engine: 'pause' }, ['engine', 'parser']), [
        'pause',
        'pause',
      ]);
    });

    it('are the most wakeful for one that is shared', () => {
      assert.deepEqual(policiesOf({ charts: 'page' }, ['easing', 'shared']), ['page', 'throttle']);
      assert.deepEqual(policiesOf({ charts: 'freeze', socket: 'page' }, ['shared']), ['page']);
    });

    it('put a name before a pattern', () => {
      const packages = { '@log/*': 'run', '@log/replay': 'pause' };
      assert.deepEqual(policiesOf(packages, ['@log/core', '@log/replay']), ['run', 'pause']);
    });

    it('tell which names match nothing', () => {
      const options = checkPluginOptions({
        packages: { parser: 'run', sockets: 'run', '@x/*': 'run', 's.cket': 'run' },
      });
      assert.deepEqual(findPolicies(options, root).unmatched.toSorted(), [
        '@x/*',
        's.cket',
        'sockets',
      ]);
    });
  });
}

describe("the plugin's options", () => {
  for (const [options, message] of [
    [
      { packages: { a: 'stop' } },
      /packages\["a"\] must be pause \| freeze \| doze \| native \| throttle \| run \| page, not "stop"/,
    ],
    [{ packages: ['a'] }, /packages must be an object that maps names to policies/],
    [{ grace: '5s' }, /grace must be a finite number >= 0, not "5s"/],
    [{ host: {} }, /an option must be .*packages, not "host"/],
  ]) {
    it(`refuse ${JSON.stringify(options)}`, () =>
      assert.throws(() => checkPluginOptions(options), message));
  }
});

describe('the policy of a package that is not named', () => {
  const found = { name: 'any', folder: '/nowhere/node_modules/any' };

  for (const [options, policy, isRewritten] of [
    [{}, 'throttle', true],
    [{ background: 'doze' }, 'page', false],
    [{ background: 'native' }, 'page', false],
    [{ background: 'doze', packages: { '*': 'native' } }, 'native', true],
    [{ packages: { '*': 'doze' } }, 'doze', true],
  ]) {
    it(`is ${policy} with ${JSON.stringify(options)}, and it is ${isRewritten ? '' : 'not '}rewritten`, () => {
      const checked = checkPluginOptions(options);
      const { transform } = createRewriter(checked, { root: '/', needsSourceMaps: false });
      assert.deepEqual(
        [findPolicies(checked, '/').of(found), transform !== undefined],
        [policy, isRewritten],
      );
    });
  }
});
