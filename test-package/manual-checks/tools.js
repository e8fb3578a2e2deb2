import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { runInNode, runInPlaywright } from '../manual-runners.js';
import { tool } from '../support/commands.js';
import { pluginProject, runnersProject } from '../support/projects.js';
import { BUNDLE, TOAST_APP } from './shared.js';

const POLL = `<script>
  (async function poll() { await fetch('/package.json'); setTimeout(poll, 5000); })();
</script>`;

/** Goes before a sample, so that its timeout waits for the check and not for the clock. */
const MANUAL_TIMEOUT = `export let fireTimeout;
  const setTimeout = (callback) => (fireTimeout = callback);`;

export default [
  [
    'docs/playwright.md',
    ['the toast waits'],
    "the spec passes in Playwright's runner",
    async (code) => {
      assert.equal((await runInPlaywright(code, TOAST_APP)).expected, 1);
    },
  ],
  [
    'docs/playwright.md',
    ['advanceClock'],
    'the budget holds under doze',
    async (code) => {
      const script = `<script src="${BUNDLE}" data-background="doze"></script>`;
      assert.equal((await runInPlaywright(code, script + POLL)).expected, 1);
    },
  ],
  [
    'docs/playwright.md',
    ['advanceClock'],
    'the budget fails for an app that has lost its script',
    (code) => assert.rejects(runInPlaywright(code, POLL), /Received:[^\n]*2\d/),
  ],
  [
    'docs/testing.md',
    ['watchTimers'],
    'the leak check fails the one test that leaks, in Vitest and in Jest',
    async (code) => {
      const project = await runnersProject();
      const tests = `test('leaks', () => void setInterval(() => {}, 1000));
        test('cleans up', () => clearInterval(setInterval(() => {}, 1000)));`;
      const forJest = code
        .replace(/.*vitest.*/, '')
        .replace(/import (.*) from (.*);/, 'const $1 = require($2);');
      writeFileSync(
        path.join(project, 'leaky.test.js'),
        `import { test } from 'vitest';${code}${tests}`,
      );
      writeFileSync(path.join(project, 'leaky.test.cjs'), forJest + tests);
      for (const args of [
        ['vitest/vitest.mjs', 'run', 'leaky.test.js', '--environment=jsdom', '--reporter=json'],
        ['jest/bin/jest.js', '--env=jsdom', '--json', '--testRegex=leaky.test.cjs'],
      ]) {
        await assert.rejects(
          tool(project, ...args),
          /"numPassedTests":1,[^]*1 timer is still pending/,
        );
      }
    },
  ],
  [
    'docs/reports.md',
    ['onReport'],
    'a report is sent and printed',
    async (code, page) => {
      await page.module(code, () => {
        navigator.sendBeacon = (_, body) => (self.sent = JSON.parse(body));
      });
      await page.browser.hide();
      await page.evaluate(
        () =>
          new Promise((resolve) => setTimeout(() => resolve(void fetch('/users/7/feed?key=1')))),
      );
      await page.browser.show();
      const [patterns, text] = await page.evaluate(() => [
        self.sent.sources.flatMap(({ paths }) => paths.map(({ pattern }) => pattern)),
        self.callsOf('log')[0][0],
      ]);
      assert.deepEqual(patterns, ['/users/*/feed']);
      assert.match(text, /^Hidden for/);
    },
  ],
  [
    'docs/audit.md',
    ['function before'],
    'the steps stage an outage, and pass once the retry has come',
    async (code, { browser }) => {
      const steps = await import(
        `data:text/javascript,${encodeURIComponent(MANUAL_TIMEOUT + code)}`
      );
      const page = await browser.playwrightPage();
      await browser.openHtml(`<input oninput="save()"><script>
        let tries = 0;
        const save = () => fetch('/save').then(() => document.write('Saved by try ', tries), () => setTimeout(save, 50, tries++));
      </script>`);
      await steps.before(page);
      await page.waitForFunction('tries > 0');
      await steps.fireTimeout();
      await page.waitForFunction("document.body.textContent.includes('Saved')");
      await steps.after(page);
      assert.match(await page.textContent('body'), /try [1-9]/);
      await browser.reset();
    },
  ],
  ...[
    ['README.md', 'only installs', false],
    ['docs/bundlers.md', 'installs and rewrites packages', true],
  ].map(([page, behaviour, rewrites]) => [
    page,
    ['frame-timers/vite'],
    `Vite builds with this configuration, which ${behaviour}`,
    async (code) => {
      const project = await pluginProject();
      writeFileSync(path.join(project, 'manual.config.js'), code);
      const { output } = await vite.build({
        root: project,
        configFile: path.join(project, 'manual.config.js'),
        logLevel: 'silent',
        build: {
          write: false,
          rolldownOptions: { input: path.join(project, 'node_modules/thrower/index.js') },
        },
      });
      assert.match(output[0].code, /the one already in use[^]*thrown/);
      assert.equal(/typeof __frameTimersInPackage/.test(output[0].code), rewrites);
    },
  ]),
  [
    'docs/testing.md',
    ['createRuntime'],
    'the assertions on a frozen timer hold in Node',
    async (code) => {
      assert.equal(await runInNode(`${code}\nconsole.log('done');`), 'done\n');
    },
  ],
  [
    'docs/testing.md',
    ['installVirtualTime'],
    'the unit test passes in Vitest',
    async (code) => {
      const project = await runnersProject();
      writeFileSync(path.join(project, 'manual.test.js'), code);
      const report = await tool(
        project,
        'vitest/vitest.mjs',
        'run',
        'manual.test',
        '--reporter=json',
      );
      assert.equal(JSON.parse(report).numPassedTests, 1);
    },
  ],
];
