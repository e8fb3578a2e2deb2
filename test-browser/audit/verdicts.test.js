/* global describe */
/* Small apps whose right advice is known. Each has a poll of `/stats` beside, which may always sleep. */
import assert from 'node:assert/strict';
import { audit, ENGINES, sideBySide } from './command.js';
import { pageWith } from './site.js';

const STATS = { '/stats': 'pause' };
const SILENCE_LIMIT = 6000;

const appWith = (code) => pageWith(`poll('/stats');\n${code}`);

const EFFECTS = {
  title: ["document.title = 'Done'", /changed the title/],
  icon: ["document.querySelector('link').href = 'data:,done'", /changed the icon/],
  notification: ["new Notification('Done')", /showed a notification/],
  sound: ["new Audio('data:,').play().catch(() => {})", /played a sound/],
  download: [
    "Object.assign(document.createElement('a'), { href: 'data:,a', download: 'a' }).click()",
    /download/,
  ],
  navigation: ["history.pushState(0, '', '/done')", /left the page/],
  write: ["fetch('/done', { method: 'POST' })", /also sent POST \/done/],
  storage: ["localStorage.setItem('done', 1)", /wrote to storage/],
  end: ['return false', /ended by itself/],
};
const JOBS = Object.entries(EFFECTS).map(
  ([name, [code]]) => `poll('/${name}', (_, runs) => { if (runs === 6) { ${code} } });`,
);

/** Each load begins a session, which ends once `path` has not been asked for a while. */
function withSession(path, page, refusal) {
  let askedAt;
  const isOver = () => Date.now() - askedAt > SILENCE_LIMIT;
  return {
    '/': () => ((askedAt = Date.now()), page),
    '/login': '<input type=password>',
    [path]: () => (isOver() ? refusal : ((askedAt = Date.now()), 'ok')),
  };
}

const keepAlive = (onRefusal) =>
  withSession(
    '/api/me',
    appWith(`poll('/api/me', (_, __, { ok }) => ok || (${onRefusal}, false))`),
    { status: 401 },
  );

const graphQl = (kind, name) =>
  `{ method: 'POST', body: JSON.stringify({ operationName: '${name}', query: '${kind} ${name} { a }' }) }`;

const reasonOf = ({ runs }, pattern) =>
  runs[0].polls.find((poll) => poll.pattern === pattern)?.reason;

const APPS = [
  {
    title: 'a dashboard',
    routes: () => ({
      '/': appWith(`setInterval(() => (document.body.dataset.time = Date()), 1000);
        const room = Math.random().toString(36).slice(2, 9);
        (function load() {
          const request = new XMLHttpRequest();
          request.open('GET', '/rooms/' + room + '/load?t=' + Date.now());
          request.onload = () => setTimeout(load, 2000);
          request.send();
        })();`),
    }),
    advice: { ...STATS, '/rooms/*/load': 'pause' },
    check: ({ verdict }) =>
      assert.match(verdict, /requests fell from [\d.]+ to 0 .*too short to tell/),
  },
  {
    title: 'jobs that end in each kind of effect',
    routes: () => ({ '/': appWith(JOBS.join('\n')) }),
    // Firefox gives ten polls a run every few seconds.
    flags: ['--hidden', '48s'],
    check(json) {
      for (const [name, [, reason]] of Object.entries(EFFECTS))
        assert.match(`${name}: ${reasonOf(json, `/${name}`)}`, reason);
      assert.deepEqual(json.failedRuns, []);
    },
  },
  {
    title: 'a keep-alive whose 401 leads to a sign-in',
    routes: () => keepAlive("location = '/login'"),
    check({ failedRuns }) {
      // The driver reports the answer and the page the navigation, in either order.
      const problems = failedRuns[0].problems.join('\n');
      assert.match(problems, /401.*Held then/);
      assert.match(problems, /\/login.*Held then/);
    },
  },
  {
    title: 'a keep-alive whose 401 leads to an alert',
    routes: () => keepAlive("alert('Signed out')"),
    check: ({ failedRuns }) => assert.match(failedRuns[0].problems.join(), /dialog "Signed out"/),
  },
  {
    title: 'a waiting room that drops those who stop asking',
    routes: () =>
      withSession('/turn', appWith("poll('/turn', (text) => text === 'ok')"), 'dropped'),
    check: (json) => assert.match(reasonOf(json, '/turn'), /named it had a problem/),
  },
  {
    title: 'a GraphQL poll beside mutations',
    routes: () => ({
      '/': appWith(`poll('/graphql', undefined, ${graphQl('query', 'Inbox')});
        poll('/graphql', undefined, ${graphQl('mutation', 'Save')});`),
    }),
    advice: { ...STATS, '/graphql#Inbox': 'pause' },
    check: (json) => assert.match(reasonOf(json, '/graphql#Save'), /yours to decide/),
  },
  {
    title: 'a page with nothing to gain',
    routes: () => ({ '/': pageWith("setTimeout(() => fetch('/once'), 3000)") }),
    advice: {},
    check: ({ verdict }) => assert.match(verdict, /no gain showed/),
  },
  {
    title: 'a server that fails now and then',
    routes() {
      let count = 0;
      return { '/': appWith(''), '/stats': () => (++count % 3 === 0 ? { status: 502 } : 'ok') };
    },
    check: ({ verdict }) => assert.doesNotMatch(verdict, /kept its pace/),
  },
  {
    title: 'a heartbeat by an interval, which only Chromium slows',
    routes: () => ({
      '/': appWith("setInterval(() => fetch('/presence', { method: 'POST' }), 1000)"),
    }),
    adviceIn: { chromium: { ...STATS, '/presence': 'throttle' } },
  },
];

for (const engine of ENGINES) {
  describe(`the audit's advice (${engine})`, () => {
    const it = sideBySide(3);
    for (const { title, routes, advice = STATS, adviceIn, flags = [], check } of APPS) {
      it(`is right for ${title}`, async () => {
        const { code, json, all } = await audit(routes(), { engine, flags: ['--json', ...flags] });
        assert.deepEqual([code, json?.advice.requests], [0, adviceIn?.[engine] ?? advice], all);
        check?.(json);
      });
    }
  });
}
