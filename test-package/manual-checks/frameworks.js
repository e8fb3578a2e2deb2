/* `npm run test:frameworks` runs such configs in the frameworks themselves. */
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { node } from '../support/commands.js';
import { tarballProject } from '../support/projects.js';

/** Resolves to what an expression makes of the sample's `config`, in an app that has the archive. */
async function readConfig(code, expression) {
  const program = `${code.replace('export default', 'const config =')}\nconsole.log(JSON.stringify(${expression}));`;
  return JSON.parse(await node(await tarballProject(), '--input-type=module', '--eval', program));
}

const config = (text, behaviour, expression, expected) => [
  'docs/frameworks.md',
  [text],
  behaviour,
  async (code) => assert.deepEqual(await readConfig(code, expression), expected),
];

export default [
  config('withFrameTimers', 'Next.js gets the install and its options', 'config', {
    env: { FRAME_TIMERS_OPTIONS: '{}' },
    instrumentationClientInject: ['frame-timers/next'],
  }),
  config(
    'frame-timers/vite',
    'Vite gets plugins that only install',
    'config.vite.plugins[0].map(({ name }) => name)',
    ['frame-timers:development', 'frame-timers:install'],
  ),
  config(
    'frame-timers/rspack',
    'Rspack gets a plugin',
    'typeof config.tools.rspack.plugins[0].apply',
    'function',
  ),
  [
    'docs/frameworks.md',
    ['"glob"', '<script'],
    'Angular copies the file that the tag loads',
    async (code) => {
      const { glob, input, output } = JSON.parse(code.split('\n')[0]);
      assert.ok(existsSync(path.join(await tarballProject(), input, glob)));
      assert.ok(code.includes(`src="/${output}/${glob}"`));
    },
  ],
];
