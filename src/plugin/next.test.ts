import assert from 'node:assert/strict';
import * as core from '../index.js';
import { withFrameTimers } from './next.js';
import { CORE_EXPORTS } from './one-core.js';

describe('withFrameTimers', () => {
  afterEach(() => delete process.env.TURBOPACK);

  it('only installs under doze, first of all, and keeps the rest of the config', () => {
    const config = { basePath: '/a', env: { A: '1' }, instrumentationClientInject: ['other'] };
    assert.deepEqual(withFrameTimers(config, { background: 'doze' }), {
      basePath: '/a',
      env: { A: '1', FRAME_TIMERS_OPTIONS: '{"background":"doze"}' },
      instrumentationClientInject: ['frame-timers/next', 'other'],
    });
  });

  it('takes a function, and a promise', async () => {
    const config = await withFrameTimers(async (phase) => ({ distDir: phase }))('build');
    assert.deepEqual([config.distDir, config.env], ['build', { FRAME_TIMERS_OPTIONS: '{}' }]);
  });

  it("adds the loader to webpack's client build, after the app's own changes", () => {
    const own = (config) => ({ module: { rules: [...config.module.rules, 'own'] } });
    const { webpack, turbopack } = withFrameTimers({ webpack: own }, { background: 'pause' });
    const rulesFor = (isServer) =>
      webpack({ module: { rules: [] } }, { isServer }).module.rules.map(
        (rule) => rule.enforce ?? rule,
      );
    assert.deepEqual(
      [rulesFor(false), rulesFor(true), turbopack],
      [['own', 'post'], ['own'], undefined],
    );
  });

  it("adds a rule for the browser to Turbopack, beside the app's own", () => {
    process.env.TURBOPACK = 'auto';
    const rules = { '*.svg': 'svg', '*.{js,mjs,cjs}': 'own' };
    const { webpack, turbopack } = withFrameTimers(
      { turbopack: { rules } },
      { background: 'pause' },
    );
    const [own, ours] = turbopack.rules['*.{js,mjs,cjs}'];
    assert.deepEqual(
      [webpack, turbopack.rules['*.svg'], own, ours.condition.all.slice(0, 2)],
      [undefined, 'svg', 'own', ['browser', 'foreign']],
    );
  });

  it('refuses a bad option at once', () => {
    assert.throws(() => withFrameTimers(() => ({}), { background: 'nap' }), /background must be/);
  });
});

describe("the main entry that is taken from the install's script", () => {
  it('has every export', () => assert.deepEqual(CORE_EXPORTS, Object.keys(core).sort()));
});
