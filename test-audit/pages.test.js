/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startApps } from './apps.js';
import { audit, browserFlag, QUICK } from './command.js';

const STEPS = fileURLToPath(new URL('steps.js', import.meta.url));

for (const engine of ['chromium', 'firefox']) {
  describe(`the audit of unusual pages (${engine})`, function () {
    this.timeout(150_000);
    let apps;
    let directory;
    before(async () => {
      apps = await startApps();
      directory = mkdtempSync(path.join(tmpdir(), 'audit-files-'));
    });
    after(() => {
      apps.close();
      rmSync(directory, { recursive: true });
    });
    const run = (page, ...flags) =>
      audit(apps.origin + page, ...QUICK, ...browserFlag(engine), ...flags);

    it('signs in, follows a redirect, and maps the sources of a strict page with a frame', async () => {
      const cookie = { name: 'session', value: '1', domain: '127.0.0.1', path: '/', expires: -1 };
      const state = path.join(directory, 'state.json');
      writeFileSync(state, JSON.stringify({ cookies: [{ ...cookie, sameSite: 'Lax' }] }));
      const { code, stdout, leftovers } = await run('/private', '--storage-state', state);
      assert.match(stdout, /not those of its 1 frame/);
      assert.match(stdout, /src\/feed\.js:5 .* dozes/);
      assert.match(stdout, /GET \/feed +[2-6]\d[.\d]* +7\.5\n/);
      assert.doesNotMatch(stdout, /secret/);
      assert.deepEqual([code, leftovers], [0, []]);
    });

    it('sends no request of its own, but for a source map', async () => {
      apps.requests.length = 0;
      const { stdout } = await run('/app.php');
      const inEachRun = [
        ...['GET /app.php', 'POST /app.php?action=delete&id=7', 'GET /missing', 'GET /worker.js'],
        ...[
          'GET /mapped.js?v=1',
          'GET /mapped.js?action=send',
          'GET /unused.js',
          'GET /count-visit',
        ],
      ];
      // Whether to fetch an icon, or to prefetch, is the browser's choice.
      const sent = apps.requests.filter((line) => !/\/(feed\?|favicon|next)/.test(line));
      assert.deepEqual(sent.sort(), [...inEachRun, ...inEachRun, 'GET /mapped.js.map'].sort());
      assert.ok(apps.requests.filter((line) => line === 'GET /next.js').length <= 2);
      assert.match(stdout, /src\/feed\.js:5 /);
    });

    it('goes on through a reload while hidden', async () => {
      const { stdout } = await run('/reloading', '--hidden', '28s', '--json');
      const [native, doze] = JSON.parse(stdout).runs;
      assert.ok(doze.wakeUps > 0 && doze.wakeUps * 2 < native.wakeUps, stdout);
      assert.deepEqual([native.problems, doze.problems], [[], []]);
    });

    it('finds nothing to gain on a page with no timer', async () => {
      const { code, stdout } = await run('/empty', '--max-wake-ups', '0');
      assert.match(stdout, /Wake-ups +0 +0\n[^]*gain nothing here/);
      assert.equal(code, 0);
    });

    it('names a late write, a timer cancelled while overdue and a failed step', async () => {
      const { stdout } = await run('/saving', '--policy', 'pause', '--steps', STEPS, '--json');
      const [native, pause] = JSON.parse(stdout).runs;
      assert.deepEqual(native.problems, ['The step after() failed: the edit is gone.']);
      assert.match(pause.problems.join(), /PUT \/save came only on return.*signOut.*while overdue/);
    });

    if (engine === 'firefox') return;

    it('finds nothing to gain where Chromium slows the clocks anyway', async () => {
      assert.match((await run('/slow')).stdout, /gain nothing here/);
    });

    it("keeps the page's control characters from the terminal", async () => {
      const { stdout } = await run('/hostile');
      assert.match(stdout, /\[2J/);
      assert.doesNotMatch(stdout.replaceAll('\n', ''), /\p{Cc}/u);
    });

    it('gives up on a page that never answers', async () => {
      const { code, stderr, leftovers } = await run('/stuck');
      assert.match(stderr, /did not answer/);
      assert.deepEqual([code, leftovers], [2, []]);
    });

    it('says that a page has crashed', async () => {
      const steps = path.join(directory, 'crash.mjs');
      writeFileSync(steps, "export const before = (page) => page.goto('chrome://crash');");
      const { code, stderr } = await run('/empty', '--steps', steps);
      assert.deepEqual([code, stderr], [2, 'The page crashed.\n']);
    });
  });
}
