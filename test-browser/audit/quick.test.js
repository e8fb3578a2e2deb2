/* global describe */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { waitUntil } from '../support/wait.js';
import { audit, sideBySide, startAudit } from './command.js';
import { pageWith, startSite } from './site.js';

const CHAT = `poll('/feed/4711?token=secret');
poll('/search', undefined, { method: 'POST' });
const socket = new WebSocket('ws://' + location.host + '/live');
socket.onopen = () => setInterval(function ping() { socket.send('ping'); }, 1000);`;

describe('the audit command', () => {
  const it = sideBySide(2);

  it('prints a line that, pasted, holds the poll that it names and keeps a socket', async () => {
    const first = await audit({ '/': pageWith(CHAT) });
    assert.match(first.stdout, /Problems on native timers\n +The socket \/live closed/);
    assert.match(first.stdout, /POST \/search .*yours to decide/);
    assert.doesNotMatch(first.all, /secret|4711/);
    assert.deepEqual([first.code, first.leftovers], [0, []]);

    const tag = first.stdout.trimEnd().split('\n').at(-1);
    const { code, json } = await audit({ '/': pageWith(CHAT, tag) }, { flags: ['--json'] });
    const rates = json.runs[1].polls.map(({ pattern, rate }) => [pattern, rate > 0]);
    assert.deepEqual(Object.fromEntries(rates), { '/feed/*': false, '/search': true });
    assert.deepEqual([code, json.runs[1].problems], [0, []]);
    assert.match(json.runs[0].problems.join(), /socket/);
  });

  const noSandbox = `#!/bin/sh\necho '[1:FATAL:zygote.cc(1)] No usable sandbox!\n#0 0x1' >&2; exit 1`;
  const routes = {
    '/missing': { status: 404 },
    '/app': { status: 302, headers: { location: '/login?next=/app' } },
    '/login': '<input type=password>',
  };
  for (const [title, sentence, { page = '/', ...options }] of [
    ['a bad flag', /--grace must be a time/, { flags: ['--grace', 'soon'] }],
    ['a missing browser', /--browser must be/, { flags: ['--browser', '/none'] }],
    ['a program that is no browser', /did not start/, { flags: ['--browser', process.execPath] }],
    [
      'a Chromium whose sandbox cannot start',
      /refuses the user namespaces/,
      { flags: ['--browser', './chromium'], files: { chromium: noSandbox } },
    ],
    ['a missing file', /--steps none\.js did not load/, { flags: ['--steps', 'none.js'] }],
    [
      'steps that never finish loading',
      /still loading after 20 s/,
      { flags: ['--steps', 'a.mjs'], files: { 'a.mjs': 'await new Promise(() => {})' } },
    ],
    ['a URL that does not load', /^http:\/\/127.*the server answered 404/, { page: '/missing' }],
    ['a page that is sent to a sign-in', /sent to a sign-in.*--storage-state/, { page: '/app' }],
  ]) {
    it(`exits with 2 and one line for ${title}`, async () => {
      const address = (origin) => origin.replace('//', '//admin:secret@') + page;
      const { code, stdout, complaint, leftovers } = await audit(routes, { address, ...options });
      assert.match(complaint, sentence);
      assert.doesNotMatch(complaint, /secret/);
      assert.deepEqual(
        [code, stdout, complaint.trim().split('\n').length, leftovers],
        [2, '', 1, []],
      );
    });
  }

  it('leaves no browser and no profile after Ctrl-C', async () => {
    const site = await startSite({ '/': '<p>No timers' });
    try {
      const { child, directory, result } = startAudit(site.origin);
      const hasBrowser = () => `${execFileSync('ps', ['-Aww', '-o', 'args'])}`.includes(directory);
      await once(child.stderr, 'data');
      assert.ok(hasBrowser());
      child.kill('SIGINT');
      const { code, leftovers } = await result;
      assert.deepEqual([code, leftovers], [130, []]);
      // A process that has been killed stays listed until it next gets the processor.
      await waitUntil(() => !hasBrowser(), 'the browser to end');
    } finally {
      site.close();
    }
  });
});
