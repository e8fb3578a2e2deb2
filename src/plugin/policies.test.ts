import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { checkPluginOptions, rewritesNothing } from './options.js';
import { findPolicies } from './policies.js';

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
      const policies = findPolicies(checkPluginOptions({ background: 'pause', packages }), root);
      return names.map(
        (name) => policies.ownerOf(path.join(root, folderOf(name), 'lib/a.js')).policy,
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

    it('are the one that fires most often, for one that is shared', () => {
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
      const { warnings } = findPolicies(options, root);
      assert.deepEqual(warnings.map((text) => /"(.*)"/.exec(text)[1]).sort(), [
        '@x/*',
        's.cket',
        'sockets',
      ]);
    });
  });
}

describe('the name of a package', () => {
  let root;
  const at = (file) => path.join(root, file);
  const ownerOf = (file, packages) =>
    findPolicies(checkPluginOptions({ packages }), at('app/src')).ownerOf(at(file));

  function addPackage(folder, dependencies = {}) {
    mkdirSync(at(folder), { recursive: true });
    writeFileSync(at(`${folder}/package.json`), JSON.stringify({ dependencies }));
  }

  function link(name, folder) {
    mkdirSync(at('node_modules'), { recursive: true });
    symlinkSync(at(folder), at(`node_modules/${name}`), 'junction');
  }

  beforeEach(() => {
    root = realpathSync(mkdtempSync(path.join(tmpdir(), 'frame-timers-names-')));
    addPackage('app', { alias: 'npm:real', chat: '*' });
  });
  afterEach(() => {
    delete Module.findPnpApi;
    rmSync(root, { recursive: true });
  });

  it('is the alias under which the app has installed it', () => {
    addPackage('node_modules/.pnpm/real@1/node_modules/real');
    link('alias', 'node_modules/.pnpm/real@1/node_modules/real');
    const file = 'node_modules/.pnpm/real@1/node_modules/real/index.js';
    assert.deepEqual(ownerOf(file, { alias: 'run' }), { name: 'alias', policy: 'run' });
  });

  it('counts for a linked one only if it is named, and never for the app itself', () => {
    addPackage('chat');
    link('chat', 'chat');
    link('chat-app', 'app');
    assert.deepEqual(
      [
        ownerOf('chat/index.js', { 'chat*': 'run' }),
        ownerOf('chat/index.js', { '*': 'run' }),
        ownerOf('app/main.js', { 'chat*': 'run' }),
      ],
      [{ name: 'chat', policy: 'run' }, undefined, undefined],
    );
  });

  it("comes from Plug'n'Play, through its virtual paths", () => {
    addPackage('real.zip/node_modules/real', { inner: '1' });
    const folders = {
      alias: 'virtual/real.zip/node_modules/real',
      inner: 'inner.zip/node_modules/inner',
    };
    Module.findPnpApi = () => ({
      resolveToUnqualified: (name) => at(folders[name]),
      resolveVirtual: (file) => (file.includes('virtual') ? file.replace(/virtual./, '') : null),
    });
    assert.deepEqual(
      Object.values(folders).map((folder) => ownerOf(`${folder}/index.js`, { alias: 'run' })),
      ['alias', 'inner'].map((name) => ({ name, policy: 'run' })),
    );
  });
});

describe("the plugin's options", () => {
  for (const [options, message] of [
    [
      { packages: { a: 'stop' } },
      /packages\["a"\] must be freeze \| pause \| doze \| native \| auto \| throttle \| run \| page, not "stop"/,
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
  const file = path.resolve('/nowhere/node_modules/any/index.js');

  for (const [options, policy, isRewritten] of [
    [{}, 'page', false],
    [{ background: 'pause' }, 'throttle', true],
    [{ background: 'doze' }, 'page', false],
    [{ background: 'native' }, 'page', false],
    [{ background: 'doze', packages: { '*': 'native' } }, 'native', true],
    [{ packages: { '*': 'doze' } }, 'doze', true],
  ]) {
    it(`is ${policy} with ${JSON.stringify(options)}, and it is ${isRewritten ? '' : 'not '}rewritten`, () => {
      const checked = checkPluginOptions(options);
      assert.deepEqual(
        [findPolicies(checked, '/').ownerOf(file).policy, !rewritesNothing(checked)],
        [policy, isRewritten],
      );
    });
  }
});
