/* global describe, it, before */
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pack } from '../support/projects.js';
import { createEmptyFolder } from './support/projects.js';
import { serve, shell, writeFiles } from './support/workshop.js';

const PNPM = 'npx --yes pnpm@10';
const YARN = 'npx --yes --package @yarnpkg/cli-dist@4 yarn';
const PACKAGES = "{ waiting: 'run', '@acme/chat': 'freeze', 'rc-util': 'pause' }";

/** `waiting` is an alias, `rc-util` has peers, and Yarn gives such a package a virtual path. */
const workspace = (link) => ({
  'package.json': {
    private: true,
    workspaces: ['chat', 'plain'],
    dependencies: {
      'frame-timers': 'file:./frame-timers.tgz',
      '@acme/chat': link,
      '@acme/plain': link,
      waiting: 'npm:debounce@1.2.1',
      'rc-util': '5.44.4',
      react: '19',
      'react-dom': '19',
      esbuild: '0.28',
      webpack: '5',
    },
  },
  'pnpm-workspace.yaml': 'packages: [chat, plain]',
  '.yarnrc.yml': 'enableGlobalCache: false\nenableImmutableInstalls: false\nenableTelemetry: false',
  'chat/package.json': {
    name: '@acme/chat',
    version: '1.0.0',
    dependencies: { 'lodash.throttle': '4.1.1' },
  },
  'chat/index.js':
    "exports.throttle = require('lodash.throttle'); exports.chat = () => setTimeout(Object);",
  'plain/package.json': { name: '@acme/plain', version: '1.0.0' },
  'plain/index.js': 'exports.plain = () => setTimeout(Object);',
  'main.js':
    "self.all = [require('waiting'), require('@acme/chat'), require('@acme/plain'), require('rc-util/lib/raf')];",
  'build.cjs': `const packages = ${PACKAGES};
    require('esbuild').build({ entryPoints: ['main.js'], bundle: true, outfile: 'dist/esbuild.js',
      plugins: [require('frame-timers/esbuild')({ background: 'pause', packages })] });
    require('webpack')({ mode: 'none', entry: './main.js', output: { filename: 'webpack.js' },
      plugins: [require('frame-timers/webpack')({ background: 'pause', packages })] },
      (error, stats) => console.log(error ?? stats.toString('errors-warnings')));`,
});

const MANAGERS = {
  npm: ['*', 'npm install --no-audit --no-fund', 'node build.cjs'],
  pnpm: ['workspace:*', `${PNPM} install`, 'node build.cjs'],
  "Yarn's Plug'n'Play": [
    'workspace:*',
    `touch yarn.lock && ${YARN} install`,
    `${YARN} node build.cjs`,
  ],
  'Yarn 1': ['1.0.0', 'npx --yes yarn@1 install --cache-folder .cache', 'node build.cjs'],
};

describe('package managers', function () {
  this.timeout(300_000);
  let env;
  before(async () => {
    const printed = await shell('.', 'npm config get registry');
    const registry = /^http\S+/m.exec(printed)[0];
    const { hostname } = new URL(registry);
    env = {
      registry,
      berry: { YARN_NPM_REGISTRY_SERVER: registry, YARN_UNSAFE_HTTP_WHITELIST: hostname },
    };
  });

  async function createFolder(name, files) {
    const folder = await createEmptyFolder(name.replace(/\W/g, '-'));
    writeFiles(folder, files);
    copyFileSync((await pack()).tarball, path.join(folder, 'frame-timers.tgz'));
    return folder;
  }

  for (const [name, [link, install, build]] of Object.entries(MANAGERS)) {
    it(`give each package the policy of its name, under ${name}`, async () => {
      const folder = await createFolder(name, workspace(link));
      if (name === 'Yarn 1')
        writeFiles(folder, { '.yarnrc.yml': undefined, '.yarnrc': `registry "${env.registry}"` });
      await shell(folder, install, env.berry);
      assert.doesNotMatch(await shell(folder, build, env.berry), /frame-timers:|error/i);
      for (const bundler of ['esbuild', 'webpack']) {
        const code = readFileSync(path.join(folder, `dist/${bundler}.js`), 'utf8');
        const owners = Array.from(
          code.matchAll(/, "([^"]+)", "(\w+)", (?:true|false)\)/g),
          ([, ...owner]) => owner.join(' '),
        );
        assert.deepEqual(
          [...new Set(owners)].sort(),
          ['@acme/chat freeze', 'lodash.throttle freeze', 'rc-util pause', 'waiting run'],
          bundler,
        );
      }
    });
  }

  for (const vite of ['npm:rolldown-vite@7.3.1', '7', '6', '5']) {
    it(`install, and rewrite a pre-bundled package, in the development server of vite@${vite} under pnpm`, async () => {
      const folder = await createFolder('older-vite', {
        'package.json': {
          type: 'module',
          dependencies: { 'frame-timers': 'file:./frame-timers.tgz', vite, debounce: '1.2.1' },
        },
        'vite.config.js':
          "import frameTimers from 'frame-timers/vite'; export default { plugins: [frameTimers({ background: 'pause' })] };",
        'index.html': '<script type="module" src="/main.js"></script>',
        'main.js':
          "import debounce from 'debounce'; import { keepAwake } from 'frame-timers'; self.all = [debounce, keepAwake, () => import('./later.js')];",
        'later.js': 'self.later = true;',
      });
      await shell(folder, `${PNPM} install && npx vite build --manifest`);
      const manifest = JSON.parse(
        readFileSync(path.join(folder, 'dist/.vite/manifest.json'), 'utf8'),
      );
      const entry = manifest['index.html'];
      assert.ok(
        Object.values(manifest).some(({ file }) => /^assets\/frame-timers-\w+\.js$/.test(file)),
      );
      assert.doesNotMatch(
        readFileSync(path.join(folder, 'dist', entry.file), 'utf8'),
        /already in use/,
      );
      const server = await serve(folder, 'npx vite --host 127.0.0.1 --port $PORT');
      try {
        const read = async (url) => (await fetch(server.origin + url)).text();
        assert.ok((await read('/@vite/client')).includes('FRAME_TIMERS_OPTIONS'));
        const [, bundled] = /"([^"]*deps\/debounce[^"]*)"/.exec(await read('/main.js'));
        assert.ok((await read(bundled)).includes('"debounce", "throttle"'));
      } finally {
        await server.close();
      }
    });
  }
});
