/* global describe, it, before, after */
import assert from 'node:assert/strict';
import path from 'node:path';
import { startServer } from '../../scripts/lib/static-server.js';
import { launch } from '../../test-browser/support/launch.js';
import { waitUntil } from '../../test-browser/support/wait.js';
import { createProject } from './support/projects.js';
import { shell, writeFiles } from './support/workshop.js';

const APP = {
  folder: 'federation',
  packages: ['vite@8', '@module-federation/vite@1.24.0'],
  files: {
    'vite.config.js': `import { federation } from '@module-federation/vite';
      import frameTimers from 'frame-timers/vite';
      const remote = federation({ name: 'remote', filename: 'remoteEntry.js', dts: false, exposes: { './widget': './widget.js' } });
      export default { plugins: [remote, frameTimers({ background: 'freeze' })] };`,
    'widget.js': `import { tick } from 'ticker';
      import { createRuntime } from 'frame-timers';
      export const start = () => (tick(Object), typeof createRuntime);`,
    'main.js': "import { start } from './widget.js'; self.result = [start(), typeof setImmediate];",
    'index.html': '<script type="module" src="/main.js"></script>',
  },
};

const HOST = `<script type="module">
  const remote = await import('/remoteEntry.js');
  await remote.init({});
  self.result = [(await remote.get('./widget'))().start(), typeof setImmediate];
</script>`;

describe('a federated remote that Vite has built', function () {
  this.timeout(300_000);
  let browser, site;
  before(async () => {
    const folder = await createProject(APP);
    await shell(folder, 'npx vite build');
    writeFiles(folder, { 'dist/host.html': HOST });
    site = await startServer({ root: path.join(folder, 'dist') });
    browser = await launch('chromium');
  });
  after(() => Promise.all([browser?.close(), site?.close()]));

  async function resultOf(page) {
    await browser.open(site.origin + page);
    await waitUntil(() => browser.evaluate(() => self.result !== undefined), 'the widget');
    return browser.evaluate(() => self.result);
  }

  it('installs in its own page', async () =>
    assert.deepEqual(await resultOf('/'), ['function', 'function']));

  it("leaves its host's timers alone", async () =>
    assert.deepEqual(await resultOf('/host.html'), ['function', 'undefined']));
});
