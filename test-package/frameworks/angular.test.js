/* global describe, it, before, after, afterEach */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../scripts/lib/root.js';
import { startServer } from '../../scripts/lib/static-server.js';
import { launch } from '../../test-browser/support/launch.js';
import { waitUntil } from '../../test-browser/support/wait.js';
import { IS_INSTALLED, ON_LOOPBACK, TEXT } from './apps/shared.js';
import { createProject } from './support/projects.js';
import { ask, openApp, watchHidden } from './support/watch-page.js';
import { serve, shell, writeFiles } from './support/workshop.js';

/** The recipe is the manual's own, with a policy that shows whose timers are ours. */
function readRecipe() {
  const manual = readFileSync(path.join(ROOT, 'docs/frameworks.md'), 'utf8');
  const section = manual.slice(manual.indexOf('## Angular'));
  const sample = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(section)[1];
  return {
    asset: JSON.parse(sample('json')),
    tag: sample('html').replace('src=', 'data-background="doze" data-grace="0" src='),
  };
}

/** Under zone.js a plain field is enough to update the view, if the timer still runs in the zone. */
const component = (
  hasZone,
) => `import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
  const wasInstalled = ${IS_INSTALLED};
  @Component({
    selector: 'app-root',
    changeDetection: ChangeDetectionStrategy.Eager,
    template: '<p>${TEXT}</p><output>{{ ${hasZone ? 'probe.app' : 'ticks()'} }}</output>',
  })
  export class App {
    probe = ((self as any).probe = { wasInstalled, app: 0, dependency: 0 });
    ticks = signal(0);
    constructor() {
      setInterval(() => ${hasZone ? 'this.probe.app++' : 'this.ticks.set(++this.probe.app)'}, 100);
    }
  }`;

for (const hasZone of [true, false]) {
  describe(`Angular, ${hasZone ? 'with' : 'without'} zone.js,`, function () {
    this.timeout(600_000);
    let folder, browser, server;

    before(async () => {
      const { asset, tag } = readRecipe();
      const name = hasZone ? 'angular-zone' : 'angular';
      folder = await createProject({
        folder: name,
        starter: () =>
          `@angular/cli@22.3.2 new ${name} --minimal --defaults --ssr=false --zoneless=${!hasZone} --skip-install --skip-git`,
        files: {
          'src/index.html': `<!doctype html><html><head><base href="/">${tag}</head><body><app-root></app-root></body></html>`,
          'src/app/app.ts': component(hasZone),
        },
      });
      const workspace = JSON.parse(readFileSync(path.join(folder, 'angular.json'), 'utf8'));
      Object.assign(workspace.projects[name].architect.build.options, {
        assets: [asset],
        outputPath: 'dist',
      });
      writeFiles(folder, { 'angular.json': workspace });
      browser = await launch('chromium');
    });
    afterEach(() => server?.close());
    after(() => browser?.close());

    async function checkApp() {
      const complaints = await openApp(browser, server.origin);
      assert.ok(await browser.evaluate(() => document.querySelector('output').textContent > 2));
      const asleep = { wasInstalled: true, appTicks: false, dependencyTicks: false };
      assert.deepEqual([await watchHidden(browser, 7000), complaints], [asleep, []]);
    }

    it('builds with no warning, and dozes', async () => {
      assert.doesNotMatch(await shell(folder, 'node_modules/.bin/ng build'), /warning/i);
      server = await startServer({ root: path.join(folder, 'dist/browser') });
      await checkApp();
    });

    it('dozes in development, and takes a hot update while hidden', async () => {
      server = await serve(folder, `npx ng serve ${ON_LOOPBACK}`);
      await checkApp();
      writeFiles(folder, { 'src/app/app.ts': component(hasZone).replace(TEXT, 'Another text') });
      const isUpdated = () => ask(browser, () => document.body.innerText.includes('Another text'));
      await waitUntil(isUpdated, 'the update', 30_000);
    });
  });
}
