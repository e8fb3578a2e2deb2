/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { waitUntil } from '../test-browser/support/wait.js';
import { startApps } from './apps.js';
import { audit, QUICK, startAudit } from './command.js';

describe('the audit command', function () {
  this.timeout(150_000);
  let apps;
  before(async () => (apps = await startApps()));
  after(() => apps.close());

  it('prints a configuration that, pasted, quiets a poll by POST and keeps a socket', async () => {
    const flags = [...QUICK, '--max-requests', '15'];
    const first = await audit(`${apps.origin}/chat`, ...flags);
    assert.match(first.stdout, /Problems under native\n +The socket \/live closed/);
    assert.match(first.stdout, /search.*awake: it writes/);
    assert.doesNotMatch(first.stdout, /Problems under doze/);
    assert.deepEqual([first.code, first.leftovers], [1, []]);

    apps.paste(/<script.*/.exec(first.stdout)[0], /const .*/.exec(first.stdout)[0]);
    const second = await audit(`${apps.origin}/pasted`, ...flags, '--json');
    const [native, doze] = JSON.parse(second.stdout).runs;
    assert.deepEqual([second.code, doze.policy, doze.problems], [0, 'doze', []]);
    assert.ok(doze.requests > 0 && doze.requests * 2 < native.requests, second.stdout);
    assert.match(native.problems.join(), /socket/);
  });

  for (const [title, getArgs, sentence] of [
    ['a bad flag', () => [apps.origin, '--grace', 'soon'], /--grace must be a time/],
    ['a missing browser', () => [apps.origin, '--browser', '/none'], /--browser must be/],
    [
      'a program that is no browser',
      () => [apps.origin, '--browser', process.execPath],
      /did not start/,
    ],
    ['a missing file', () => [apps.origin, '--steps', 'none.js'], /--steps none\.js did not load/],
    ['a URL that does not load', () => [`${apps.origin}/missing`], /the server answered 404/],
  ]) {
    it(`exits with 2 and one sentence for ${title}`, async () => {
      const { code, stdout, stderr, leftovers } = await audit(...getArgs());
      assert.match(stderr, sentence);
      assert.deepEqual([code, stdout, stderr.trim().split('\n').length, leftovers], [2, '', 1, []]);
    });
  }

  it('leaves no browser and no profile after Ctrl-C', async () => {
    const { child, directory, result } = startAudit(`${apps.origin}/empty`);
    const hasBrowser = () => `${execFileSync('ps', ['-Aww', '-o', 'args'])}`.includes(directory);
    await once(child.stderr, 'data');
    assert.ok(hasBrowser());
    child.kill('SIGINT');
    const { code, leftovers } = await result;
    assert.deepEqual([code, leftovers], [130, []]);
    // A process that has been killed stays listed until it next gets the processor.
    await waitUntil(() => !hasBrowser(), 'the browser to end', 3000);
  });
});
