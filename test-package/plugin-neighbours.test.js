/* global describe, it, before */
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import * as vite5 from 'vite-5';
import webpack from 'webpack';
import { launch } from '../test-browser/support/launch.js';
import { node } from './support/commands.js';
import { loadPlugin } from './support/plugin-builds.js';
import { pluginProject } from './support/projects.js';

const TIMER = 'export const wait = () => setTimeout(Object, 1e6);';
const FILES = {
  'node_modules/waits/package.json': '{}',
  'node_modules/waits/index.js': TIMER,
  'node_modules/waits/worker.mjs': TIMER,
  'node_modules/nuxt/dist/app/compat/interval.js': 'export const every = globalThis.setInterval;',
  'node_modules/either/package.json': '{ "browser": { "./node.js": false, "waits": false } }',
  'node_modules/either/index.js': "require('./node.js'); require('waits');",
  'node_modules/either/node.js': "setTimeout(require('fs').sync);",
  'chat/package.json': '{ "main": "index.ts" }',
  'chat/index.ts': 'export const chat = (ms: number): unknown => setTimeout(Object, ms);',
  'uses-waits.js': "import { wait } from 'waits'; globalThis.wait = wait;",
  'uses-text.js': "import text from 'waits/worker.mjs'; globalThis.text = text;",
  'uses-chat.js': "import { chat } from '@acme/chat'; globalThis.chat = chat;",
  'uses-core.js': `import 'frame-timers/auto'; import { poll } from 'frame-timers/poll';
    import { keepAwake } from 'frame-timers'; self.all = [poll, keepAwake];`,
  'requires-core.cjs': "self.all = require('frame-timers').keepAwake;",
  'a.html': '<script type="module" src="./uses-core.js"></script>',
  'b.html': '<script type="module" src="./uses-waits.js"></script>',
  'no-script.html': '<p>Text</p>',
  'site.css': 'p { color: red }',
  'styled.html': '<link rel="stylesheet" href="./site.css"><style>p { margin: 0 }</style>',
  'styled-app.html': '<script type="module">import "./site.css"; import "./hot.js"</script>',
  'twin.html': '<script type="module" src="./uses-waits.js"></script>',
};

const countCores = (code) => code.split('the one already in use').length - 1;
const ownersIn = (code) => [
  ...new Set(
    Array.from(code.matchAll(/, "([^"]+)", "(\w+)", (?:true|false)\)/g), ([, ...owner]) =>
      owner.join(' '),
    ),
  ),
];

describe('the plugin changes nothing else', () => {
  let project;
  const at = (file) => path.join(project, file);
  /** Under `pause`, the plugin rewrites every package. */
  const pluginFor = async (bundler, options) =>
    (await loadPlugin(project, bundler))({ background: 'pause', ...options });

  before(async () => {
    project = await pluginProject();
    for (const [file, text] of Object.entries(FILES)) {
      mkdirSync(path.dirname(at(file)), { recursive: true });
      writeFileSync(at(file), text);
    }
    mkdirSync(at('node_modules/@acme'));
    symlinkSync(at('chat'), at('node_modules/@acme/chat'), 'junction');
  });

  for (const [name, { build, createServer }] of Object.entries({
    'Vite 8': vite,
    'Vite 5': vite5,
  })) {
    describe(`under ${name}`, () => {
      async function buildFiles(input, options, more) {
        const rollupOptions = { input: input.map(at) };
        const { output } = await build({
          root: project,
          configFile: false,
          logLevel: 'silent',
          plugins: [await pluginFor('vite', options)],
          build: { write: false, minify: false, rollupOptions, ...more },
        });
        return Object.fromEntries(
          output.map((file) => [file.fileName, `${file.code ?? file.source}`]),
        );
      }
      const codeOf = (files) => Object.values(files).join('\n');

      it('ships one core for all pages, lists it in the manifest, and adds no script', async () => {
        const files = await buildFiles(
          ['a.html', 'b.html', 'no-script.html'],
          {},
          { manifest: true },
        );
        const manifest = JSON.parse(files['.vite/manifest.json']);
        const [install] = Object.keys(files).filter((file) => countCores(files[file]) > 0);
        assert.equal(countCores(codeOf(files)), 1);
        for (const page of ['a.html', 'b.html']) {
          assert.equal(manifest[manifest[page].imports[0]].file, install);
          assert.ok(files[page].includes(install), files[page]);
        }
        assert.equal(files['no-script.html'].trim(), FILES['no-script.html']);
      });

      it('adds no script to a page that shares only a style sheet with others', async () => {
        const pages = ['styled.html', 'styled-app.html', 'b.html', 'twin.html'];
        const files = await buildFiles(pages);
        assert.deepEqual(
          pages.filter((page) => /frame-timers-\w{8}\.js/.test(files[page])),
          pages.slice(1),
        );
      });

      it("installs in the development server's client, whatever Vite's folder is called", async () => {
        const server = await createServer({
          root: project,
          configFile: false,
          logLevel: 'silent',
          plugins: [await pluginFor('vite')],
          optimizeDeps: { noDiscovery: true },
          server: { middlewareMode: true, ws: false, watch: null },
        });
        try {
          const { code } = await server.transformRequest('/@vite/client');
          assert.deepEqual([countCores(code), ownersIn(code)], [1, ['vite throttle']]);
        } finally {
          await server.close();
        }
      });

      it('emits the file that its entries import, whoever names the chunks', async () => {
        const mover = {
          name: 'mover',
          outputOptions: (given) => ({ ...given, chunkFileNames: 'js/[name].js' }),
        };
        const strict = ({ moduleIds }) =>
          moduleIds[0].includes('app') ? assert.fail() : '[name].js';
        for (const rollupOptions of [
          { plugins: [mover] },
          { output: { chunkFileNames: strict } },
        ]) {
          rollupOptions.input = ['a.html', 'b.html'].map(at);
          const files = await buildFiles([], {}, { rollupOptions });
          const [name, code] = Object.entries(files).find(([file]) => /\bb-.*js$/.test(file));
          assert.ok(path.posix.join(name, '..', /import\s*"(.*?)"/.exec(code)[1]) in files);
        }
      });

      it('keeps whole an entry that may be a classic script', async () => {
        const files = await buildFiles(['a.html', 'hot.js']);
        const name = Object.keys(files).find((file) => file.includes('hot'));
        assert.doesNotMatch(files[name], /^import/);
      });

      it('gives a linked package its policy, if it is named', async () => {
        const ownersWith = async (packages) =>
          ownersIn(codeOf(await buildFiles(['uses-chat.js'], { packages })));
        assert.deepEqual(
          [await ownersWith({ '@acme/*': 'run' }), await ownersWith({})],
          [['@acme/chat run'], []],
        );
      });

      it('leaves a server build alone', async () => {
        const files = await buildFiles(['uses-core.js', 'uses-waits.js'], {}, { ssr: true });
        assert.doesNotMatch(codeOf(files), /FRAME_TIMERS|__frameTimers|frame-timers-\w{8}/);
      });
    });
  }

  it("refuses Vite's bundledDev, whose client it cannot install from", async () => {
    const config = {
      root: project,
      configFile: false,
      plugins: [await pluginFor('vite')],
      experimental: { bundledDev: true },
    };
    await assert.rejects(vite.resolveConfig(config, 'serve'), /frame-timers: .*bundledDev/);
    await vite.resolveConfig(config, 'build');
  });

  describe('under esbuild', () => {
    async function build(contents, { ours, plugins = [], ...options } = {}) {
      const { outputFiles } = await esbuild.build({
        stdin: { contents, resolveDir: project },
        absWorkingDir: project,
        bundle: true,
        write: false,
        outdir: 'out',
        ...options,
        plugins: [await pluginFor('esbuild', ours), ...plugins],
      });
      return outputFiles.map(({ text }) => text);
    }

    it('leaves a script that is imported as text, or as a file', async () => {
      const [code] = await build(
        "import text from 'waits/worker.mjs' with { type: 'text' }; self.a = text;",
      );
      const files = await build("import url from 'waits/worker.mjs'; self.a = url;", {
        loader: { '.mjs': 'file' },
      });
      assert.deepEqual([code.includes(JSON.stringify(TIMER)), files.includes(TIMER)], [true, true]);
    });

    it('lets a later plugin load its files, and rewrites the others', async () => {
      const setup = ({ onLoad }) =>
        onLoad({ filter: /worker\.mjs$/ }, () => ({ contents: 'self.theirs = 1' }));
      const other = { name: 'other', setup };
      const [code] = await build("import 'waits/worker.mjs'; import './uses-waits.js';", {
        plugins: [other],
      });
      assert.deepEqual([code.includes('self.theirs'), ownersIn(code)], [true, ['waits throttle']]);
    });

    it('leaves empty what a browser field disables', async () => {
      assert.deepEqual(ownersIn((await build("import 'either';"))[0]), []);
    });

    it('rewrites in each of the builds that share their plugins', async () => {
      const plugins = [
        { name: 'slow', setup: () => sleep(10) },
        { name: 'last', setup() {} },
      ];
      const builds = await Promise.all(
        [1, 2, 3].map(() => build("import './uses-waits.js';", { plugins })),
      );
      assert.deepEqual(
        builds.flatMap(([code]) => ownersIn(code)),
        Array(3).fill('waits throttle'),
      );
    });

    it('leaves its options fit for a server build, and for one without the plugin', async () => {
      const options = {
        entryPoints: [at('uses-waits.js')],
        bundle: true,
        write: false,
        logLevel: 'silent',
        plugins: [await pluginFor('esbuild')],
      };
      const coresIn = async (given) => countCores((await esbuild.build(given)).outputFiles[0].text);
      assert.equal(await coresIn(options), 1);
      assert.equal(await coresIn({ ...options, platform: 'node' }), 0);
      assert.equal(await coresIn({ ...options, plugins: [] }), 0);
      assert.equal(await coresIn(options), 1);
    });

    it("counts Nuxt's timer functions as the app's", async () => {
      assert.deepEqual(
        ownersIn((await build("export * from 'nuxt/dist/app/compat/interval.js'"))[0]),
        [],
      );
    });

    it('gives a linked package in TypeScript its policy', async () => {
      const [code] = await build("import './uses-chat.js';", {
        ours: { packages: { '@acme/chat': 'run' } },
      });
      assert.deepEqual(ownersIn(code), ['@acme/chat run']);
    });

    it("compiles that package with a tsconfig that is named from the build's folder", async () => {
      writeFileSync(at('named.json'), '{}');
      const [code] = await build("import './uses-chat.js';", {
        ours: { packages: { '@acme/chat': 'run' } },
        tsconfig: 'named.json',
      });
      assert.deepEqual(ownersIn(code), ['@acme/chat run']);
    });

    it("gives a package a timer function that is read-only, and keeps a saved one's properties", async () => {
      writeFileSync(
        at('node_modules/waits/frozen.js'),
        `Object.defineProperty(self, 'setTimeout', { value: self['set' + 'Timeout'], writable: false, configurable: false });
        self.setTimeout(Object, 1e6);
        const saved = setInterval;
        saved.mark = 'kept';`,
      );
      const [code] =
        await build(`import 'waits/frozen.js'; import { getRuntime } from 'frame-timers';
        self.result = [getRuntime().pending()[0].scope, setInterval.mark];`);
      const browser = await launch('chromium');
      try {
        await browser.openHtml(
          `<script src="${browser.serve(code, { type: 'text/javascript' })}"></script>`,
        );
        assert.deepEqual(await browser.evaluate(() => self.result), ['waits', 'kept']);
      } finally {
        await browser.close();
      }
    });
  });

  for (const [name, bundler] of Object.entries({ webpack, rspack })) {
    describe(`under ${name}`, () => {
      const folder = `out-${name}`;
      const read = (file) => readFileSync(at(`${folder}/${file}`), 'utf8');

      async function build(entry, { plugins = [], ...config } = {}) {
        const stats = await promisify(bundler)({
          mode: 'none',
          context: project,
          entry,
          output: { path: at(folder), filename: '[name].cjs' },
          plugins: [await pluginFor(name), ...plugins],
          ...config,
        });
        const { errors, warnings } = stats.toJson('errors-warnings');
        assert.deepEqual({ errors, warnings }, { errors: [], warnings: [] });
        return read('main.cjs');
      }

      it('ships one core, whether the app imports or requires it', async () => {
        assert.equal(countCores(await build(['./uses-core.js', './requires-core.cjs'])), 1);
      });

      it("installs beside the app's own aliases", async () => {
        const alias = { mine: at('uses-waits.js') };
        const list = [{ name: 'mine', alias: alias.mine }];
        // Only webpack takes a list.
        for (const given of name === 'webpack' ? [alias, list] : [alias])
          assert.equal(countCores(await build('mine', { resolve: { alias: given } })), 1);
      });

      it('leaves a script that is imported as text', async () => {
        const module = { rules: [{ test: /worker\.mjs$/, type: 'asset/source' }] };
        assert.ok((await build('./uses-text.js', { module })).includes(JSON.stringify(TIMER)));
      });

      it("carries on an earlier loader's source map", async () => {
        const map = { version: 3, sources: ['original.ts'], names: [], mappings: 'AAIA,gDAAE' };
        writeFileSync(
          at('maps.cjs'),
          `module.exports = function (code) { this.callback(null, code, ${JSON.stringify(map)}); };`,
        );
        const module = { rules: [{ test: /waits.index/, loader: at('maps.cjs') }] };
        const lines = (await build('./uses-waits.js', { module, devtool: 'source-map' })).split(
          '\n',
        );
        const line = lines.findIndex((text) => text.includes('"waits", "throttle"'));
        const entry = new SourceMap(JSON.parse(read('main.cjs.map'))).findEntry(
          line,
          lines[line].length - 1,
        );
        assert.deepEqual(
          [path.basename(entry.originalSource), entry.originalLine, entry.originalColumn],
          ['original.ts', 4, 2],
        );
      });

      it('rewrites a build for both a page and Node, which is safe on a server', async () => {
        const output = { path: at(folder), filename: '[name].cjs', chunkFormat: false };
        assert.deepEqual(
          ownersIn(await build('./uses-waits.js', { target: ['web', 'node'], output })),
          ['waits throttle'],
        );
        const program = `require('./${folder}/main.cjs'); wait().unref(); console.log(typeof requestAnimationFrame)`;
        assert.equal(await node(project, '--eval', program), 'undefined\n');
      });

      it('takes a browserslist query for a page, unless it has only Node in it', async () => {
        const output = { path: at(folder), filename: '[name].cjs', chunkFormat: false };
        const coresFor = async (query) =>
          countCores(await build('./uses-waits.js', { target: `browserslist:${query}`, output }));
        assert.deepEqual(
          [await coresFor('chrome 100, node 20'), await coresFor('node 20')],
          [1, 0],
        );
      });

      it("installs in a remote's own entry, and not in the one that its host loads", async () => {
        const remote = {
          name: 'remote',
          filename: 'remote.js',
          exposes: { './a': './uses-waits.js' },
        };
        const code = await build('./hot.js', {
          plugins: [new bundler.container.ContainerPlugin(remote)],
        });
        assert.deepEqual([countCores(code), countCores(read('remote.js'))], [1, 0]);
      });
    });
  }
});
