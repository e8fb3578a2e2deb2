/* global describe */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { audit, ENGINES, sideBySide } from './command.js';
import { pageWith, POLL } from './site.js';

const JSON_ONLY = ['--json'];
const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln';

/** The timer of its poll is on line 7 of `src/<name>.js`. */
function bundle(name, sourcemap) {
  const stdin = { contents: `// A.\n\n${POLL}\npoll('/${name}')`, sourcefile: `src/${name}.js` };
  const options = { stdin, sourcemap, minify: true, format: 'iife', outfile: `${name}.js` };
  return buildSync({ ...options, write: false }).outputFiles.map(({ text }) => text);
}

function makeCertificate() {
  const args = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -'.split(' ');
  const both = execFileSync('openssl', args, { stdio: 'pipe' });
  return { key: both, cert: both };
}

const stateWith = (value) =>
  `\ufeff${JSON.stringify({ cookies: [{ name: 'session', value, domain: '127.0.0.1', path: '/' }] })}`;

const pollsOf = ({ runs }) => Object.fromEntries(runs[0].polls.map((poll) => [poll.pattern, poll]));

for (const engine of ENGINES) {
  describe(`the audit of unusual pages (${engine})`, () => {
    const it = sideBySide(3);
    const run = (routes, options) => audit(routes, { engine, flags: JSON_ONLY, ...options });

    it('signs in by a cookie, and maps scripts that differ by their query, on a strict page', async () => {
      const policy = "default-src 'self'; require-trusted-types-for 'script'";
      const routes = {
        '/': ({ headers }) => ({
          status: headers.cookie === 'session=1' ? 302 : 401,
          headers: { location: '/strict' },
        }),
        '/strict': {
          headers: { 'content-security-policy': policy },
          body: '<script src="/load.js?m=a"></script><script src="/load.js?m=b"></script>',
        },
        '/load.js': ({ url }) => bundle(url.at(-1), 'inline')[0],
      };
      const flags = ['--json', '--storage-state', 'state.json'];
      const { json, leftovers, all } = await run(routes, {
        flags,
        files: { 'state.json': stateWith('1') },
      });
      assert.ok(json, all);
      const polls = pollsOf(json);
      assert.deepEqual(
        [polls['/a'].where, polls['/b'].where, leftovers],
        ['src/a.js:7', 'src/b.js:7', []],
      );
    });

    it('sends no request of its own, but one for a source map, and counts none from the cache', async () => {
      const [map, mapped] = bundle('feed', 'linked');
      const { requests, json } = await run(
        {
          '/app.php': pageWith(
            "poll('/cached'); fetch('/app.php?action=delete&id=7', { method: 'POST' })",
            '<script src="/count.js"></script><script src="/feed.js?v=1"></script>',
          ),
          '/count.js': { headers: { 'content-encoding': 'gzip' }, body: gzipSync('') },
          '/feed.js': mapped,
          '/feed.js.map': map,
          '/cached': { headers: { 'cache-control': 'max-age=600' }, body: 'ok' },
        },
        { address: (origin) => `${origin}/app.php` },
      );
      const inEachRun = [
        'GET /app.php',
        'POST /app.php?action=delete&id=7',
        'GET /feed.js?v=1',
        'GET /count.js',
        'GET /cached',
      ];
      assert.deepEqual(
        requests.filter((line) => !/\/(feed$|favicon)/.test(line)).sort(),
        [...inEachRun, ...inEachRun, 'GET /feed.js.map'].sort(),
      );
      assert.deepEqual(
        json.runs[0].polls.map(({ where }) => where),
        ['src/feed.js:7'],
      );
    });

    it('counts what the server saw of frames and workers, and marks it as out of reach', async () => {
      const { json, all } = await run({
        '/': pageWith(
          `new Worker('/dedicated.js');
          new SharedWorker('/shared.js');
          navigator.serviceWorker.register('/service.js');
          navigator.serviceWorker.oncontrollerchange = () => ['/answered', '/passed', '/ignored'].forEach((url) => poll(url))`,
          '<iframe src="/frame"></iframe>',
        ),
        '/frame': pageWith("poll('/of-frame')"),
        '/dedicated.js': `${POLL} poll('/of-dedicated')`,
        '/shared.js': `${POLL} poll('/of-shared')`,
        '/service.js': `${POLL} poll('/of-service');
          onactivate = () => clients.claim();
          onfetch = (event) => {
            if (event.request.url.endsWith('/answered')) event.respondWith(new Response('ok'));
            if (event.request.url.endsWith('/passed')) event.respondWith(fetch(event.request));
          };`,
      });
      assert.ok(json, all);
      const seen = Object.values(pollsOf(json)).map(({ pattern, rate, reason }) => {
        assert.ok(rate > 0 && rate <= 75, `${pattern} came ${rate} times a minute`);
        return `${pattern} ${reason.startsWith('out of reach')}`;
      });
      const inBoth = ['/ignored false', '/of-dedicated true', '/of-frame true', '/passed false'];
      // Firefox tells a driver nothing of what happens in those workers, and the verdict says so.
      const inEngine =
        engine === 'firefox' ? ['/answered false'] : ['/of-service true', '/of-shared true'];
      assert.deepEqual(seen.sort(), [...inBoth, ...inEngine].sort());
      assert.equal(/hides what shared/.test(json.verdict), engine === 'firefox');
    });

    it('prints no secret, and takes no random id for a problem', async () => {
      const page = pageWith(
        `const id = () => Math.random().toString(36).slice(2);
        poll('/feed/${JWT};jsessionid=secret1?token=secret2');
        new WebSocket('ws://' + location.host + '/live/' + id());
        setTimeout(function save() {
          fetch('/notes/' + crypto.randomUUID() + '/text', { method: 'PUT' });
          throw new Error('Request ' + id() + ' to /me?access_token=secret3 failed');
        }, 5000);
        if (self.FrameTimers) setTimeout(() => { throw new Error('No /a?key=secret4') }, 4000);`,
      );
      const routes = {
        '/': ({ headers }) =>
          headers.authorization === `Basic ${btoa('admin:secret5')}`
            ? page
            : { status: 401, headers: { 'www-authenticate': 'Basic realm="app"' } },
      };
      const address = (origin) => `${origin.replace('//', '//admin:secret5@')}/?key=secret6`;
      const { json, all } = await run(routes, { address });
      assert.doesNotMatch(all, /secret\d|eyJ/);
      assert.deepEqual(
        [json?.advice.requests, json?.runs.flatMap(({ problems }) => problems)],
        [{ '/feed/*': 'pause' }, []],
        all,
      );
    });

    it('goes on through a reload while hidden, past a beforeunload listener', async () => {
      const page = pageWith(`poll('/stats');
        onbeforeunload = (event) => event.preventDefault();
        if (!location.search) setTimeout(() => (location.search = 'again'), 6000)`);
      const files = { 'steps.mjs': 'export const before = (page) => page.mouse.click(9, 9)' };
      const { json, all } = await run(
        { '/': page },
        { files, flags: ['--json', '--steps', 'steps.mjs'] },
      );
      assert.deepEqual(json?.advice.requests, { '/stats': 'pause' }, all);
    });

    it('audits a document that streams for ever, behind a certificate of its own', async () => {
      const routes = {
        '/': (_, response) =>
          void response
            .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
            .write(pageWith("poll('/stats')")),
      };
      const certificate = makeCertificate();
      const refused = await run(routes, { certificate });
      assert.match(refused.complaint, /--ignore-https-errors/);
      const { json, all } = await run(routes, {
        certificate,
        flags: ['--json', '--ignore-https-errors'],
      });
      assert.deepEqual([refused.code, json?.advice.requests], [2, { '/stats': 'pause' }], all);
    });

    it('exits with 1 for a late write, a timer cancelled while overdue and a failed step', async () => {
      const routes = {
        '/': pageWith(`self.edit = () => setTimeout(() => fetch('/save', { method: 'PUT' }), 3000);
          self.idle = setTimeout(function signOut() {}, 5000);
          new EventSource('/news').onmessage = () => clearTimeout(idle);`),
        '/news'(_, response) {
          response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
          setTimeout(() => response.write('data: news\n\n'), 9000).unref();
        },
      };
      const steps = `let runs = 0;
        export const before = (page) => page.evaluate('edit()');
        export function after() {
          console.log('Checking the app');
          if (++runs > 1) throw new Error('the edit is gone');
        }`;
      const flags = ['--json', '--policy', 'pause', '--steps', 'steps.mjs'];
      const { code, json } = await run(routes, { flags, files: { 'steps.mjs': steps } });
      assert.match(
        json.runs[1].problems.join(),
        /PUT \/save came only on return.*signOut.*while overdue.*the edit is gone/,
      );
      assert.deepEqual([code, json.runs[0].problems], [1, []]);
    });

    if (engine === 'firefox') return;

    it('exits with 2 where a cookie is good for one run only', async () => {
      let uses = 0;
      const routes = {
        '/': () =>
          uses++ ? { status: 302, headers: { location: '/welcome' } } : pageWith("poll('/a')"),
      };
      const flags = ['--storage-state', 'state.json'];
      const { code, complaint } = await run(routes, {
        flags,
        files: { 'state.json': stateWith('1') },
      });
      assert.match(complaint, /began on different pages.*good for one run only.*before\(\)/);
      assert.equal(code, 2);
    });

    it("holds a budget to a whole minute's rate, and keeps control characters from the terminal", async () => {
      const page = pageWith(
        "const key = '\\x1b[2J\\x9b\\x07'; setInterval({ [key]() {} }[key], 1000)",
      );
      const { code, stdout } = await run({ '/': page }, { flags: ['--max-wake-ups', '2'] });
      assert.match(stdout, /Wake-ups +0\.9 +0\.9\n[^]*\[2J/);
      assert.doesNotMatch(stdout.replaceAll('\n', ''), /\p{Cc}/u);
      assert.equal(code, 0);
    });

    it('exits with 1 past a budget, on a page with 5,000 timers and 1,000 requests a minute', async () => {
      const page =
        pageWith(`for (let index = 0; index < 5000; index++) setInterval(() => {}, 1000 + index);
        for (let index = 0; index < 20; index++) poll('/charts/' + index);`);
      const { code, complaint, json } = await run(
        { '/': page },
        { flags: ['--json', '--max-requests', '100'] },
      );
      assert.match(complaint, /^Past the budget: .* \d{3,}[.\d]* requests a minute.*\n$/);
      assert.deepEqual([code, json.advice.requests], [1, { '/charts/*': 'pause' }]);
    });

    it('gives up on a page that never answers', async () => {
      const page = pageWith('document.onvisibilitychange = () => { for (;;); }');
      const { code, complaint, leftovers } = await run({ '/': page });
      assert.match(complaint, /did not answer/);
      assert.deepEqual([code, leftovers], [2, []]);
    });

    it('says that a page has crashed', async () => {
      const files = {
        'a.mjs':
          "export const before = (page) => page.goto('chrome://crash').catch(() => new Promise(() => {}));",
      };
      const { code, complaint } = await run(
        { '/': pageWith('') },
        { files, flags: ['--steps', 'a.mjs'] },
      );
      assert.deepEqual([code, complaint], [2, 'The page crashed.\n']);
    });
  });
}
