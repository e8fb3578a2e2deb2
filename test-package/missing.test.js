/* global after, before, describe, it */
import assert from 'node:assert/strict';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { transform } from 'esbuild';
import { build, createServer, preview } from 'vite';
import { launch } from '../test-browser/support/launch.js';
import { waitUntil } from '../test-browser/support/wait.js';
import { BUNDLERS } from './support/bundlers.js';
import { node } from './support/commands.js';
import { tarballProject } from './support/projects.js';

const BUDGET = 1500;
const LOOPBACK = { host: '127.0.0.1', port: 0 };

describe('frame-timers/missing, from the archive', () => {
  let project, config;

  before(async () => {
    project = await tarballProject();
    const root = path.join(project, 'missing');
    config = { root, configFile: false, logLevel: 'error', server: LOOPBACK, preview: LOOPBACK };
  });

  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    it(`is at most ${BUDGET} bytes gzipped when ${name} bundles it`, async () => {
      const bundled = await bundle(project, 'missing/only.js');
      const { code } = await transform(bundled, { minify: true, format: 'esm' });
      assert.match(code, /didTimeout/);
      const { length } = gzipSync(code, { level: 9 });
      assert.ok(length <= BUDGET, `It is ${length}.`);
    });
  }

  it('adds nothing on a server that renders a module which imports it', async () => {
    const outDir = path.join(project, 'missing-server');
    await build({ ...config, ssr: { noExternal: true }, build: { ssr: 'shared.js', outDir } });
    for (const directory of [outDir, config.root]) {
      const source = `import('./shared.js').then(({ render }) => console.log(render()))`;
      assert.equal((await node(directory, '--eval', source)).trim(), '<p>undefined</p>');
    }
  });

  describe('in WebKit, which lacks all four functions', () => {
    let browser;
    before(async () => (browser = await launch('webkit')));
    after(() => browser?.close());

    const SERVERS = {
      "Vite's development server": async () => (await createServer(config)).listen(),
      "Vite's build": () => build(config).then(() => preview(config)),
    };
    for (const [name, start] of Object.entries(SERVERS)) {
      it(`runs in a page and its worker from ${name}`, async () => {
        const server = await start();
        try {
          await browser.open(server.resolvedUrls.local[0]);
          const results = await waitUntil(() => browser.evaluate(() => self.results), 'results');
          assert.deepEqual(results, Array(2).fill(['immediate', false]));
        } finally {
          await server.close();
        }
      });
    }
  });
});
