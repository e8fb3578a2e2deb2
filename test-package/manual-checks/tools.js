import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { runInNode, runInPlaywright } from '../manual-runners.js';
import { tool } from '../support/commands.js';
import { pluginProject, runnersProject } from '../support/projects.js';
import { TOAST_APP } from './shared.js';

export default [
  [
    'docs/playwright.md',
    ['useFrameTimers'],
    "the spec passes in Playwright's runner",
    async (code) => {
      assert.equal((await runInPlaywright(code, TOAST_APP)).expected, 1);
    },
  ],
  ...['README.md', 'docs/bundlers.md'].map((page) => [
    page,
    ['frame-timers/vite'],
    'Vite builds with this configuration, which installs with doze',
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
      assert.match(output[0].code, /background"?:\s*.doze[^]*thrower/);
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
