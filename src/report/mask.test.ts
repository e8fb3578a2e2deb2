import assert from 'node:assert/strict';
import { compileRequests, findNamed } from '../background/requests.js';
import { mask } from './mask.js';
import { looksLikeHeartbeat, nameRequest } from './request-names.js';

const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln';

describe('masked text', () => {
  for (const [text, masked] of [
    ['http://admin:secret@host/a', 'http://host/a'],
    ['not "http://admin:p@s/s#1@host:81"', 'not "http://host:81"'],
    ['not "admin:secret@host"', 'not "host"'],
    ['https://TOKEN@host/a', 'https://host/a'],
    [`/files/${JWT}/a`, '/files/*/a'],
    ['/a/9f86d081884c7d659a2feaa0c55ad015/b', '/a/*/b'],
    ['/a/sk_live_aBcDeFgHiJkLmNoPqRsT', '/a/*'],
    ['at f (http://a.test/reset/TOKEN;jsessionid=SID:12:5)', 'at f (http://a.test/reset/*:12:5)'],
    ['at f (app.js?key=1&b=(2):12:5)', 'at f (app.js:12:5)'],
    ['f@http://a.test/a#b line 1 > eval:1:2', 'f@http://a.test/a line 1 > eval:1:2'],
    ['GET /me?access_token=abc failed', 'GET /me failed'],
    ['Authorization: Token abc', 'Authorization: *'],
    ['Cookie: a=1; b=2', 'Cookie: *'],
    ['{"pass":"correct horse","key":"k"}', '{"pass":"*","key":"*"}'],
    [String.raw`{\"token\":\"abc\"}`, String.raw`{\"token\":\"*\"}`],
    ['as Basic YWRtaW46cHc=', 'as Basic *'],
    ['/x?q=a b&key=abc', '/x b&key=*'],
    ['/back#access_token=abc&b=1', '/back'],
    ['sent {"password":"abc"} as Bearer xyz', 'sent {"password":"*"} as Bearer *'],
    ['/odata?$filter=ann&k=1', '/odata'],
    ['/services/T0AB12CD3/XoXbQwErTyZpLmKjHgFdSaQw', '/services/T0AB12CD3/*'],
    ['/bot123456:AAHdqTcvCH1vGWJxfSeofSAs0K5PALDsaw/get', '/bot123456:*/get'],
    ['key ghp_16C7e42F292c6912E7710c838347Ae178B4a', 'key *'],
    ['/s/9f86d081884c7d659a2feaa0c55ad015.js', '/s/*.js'],
    ['/(S(lit3py55t21z5v55vlm25s55))/a.aspx', '/*/a.aspx'],
    ['/a/suwddvebesozjctndfmw/roKRNQqQmaCYVKZXXJub', '/a/*/*'],
    ['Cookie: id=abc', 'Cookie: *'],
    ['Authorization: Basic YTpi', 'Authorization: *'],
    ['postgres://app:hunter2@db:5432/a', 'postgres://db:5432/a'],
    ['/index.php?sid=1&op=counters#Inbox', '/index.php?op=counters#Inbox'],
  ]) {
    it(`of ${text} is ${masked}`, () => assert.equal(mask(text), masked));
  }

  for (const text of [
    'Is it saved? No.',
    'net::ERR_CERT_AUTHORITY_INVALID',
    'at useSyncExternalStoreWithSelector (http://a.test:81/node_modules/@a/b/index-DiwrgTda.js:1:2)',
    'poll@http://a.test:81/@fs/token:3:4',
    '/api/token/refresh',
    'http://[::1]:81/@fs/a.js',
    '/graphql#getMyNewItemsByIdQuery',
    'onXMLHttpRequestTimeOut',
    'at a (https://a.test/_next/static/chunks/app/page-3f2a9c1b7d4e5f60.js:1:2)',
  ]) {
    it(`keeps ${text}`, () => assert.equal(mask(text), text));
  }
});

describe('the name of a request', () => {
  const page = new URL('http://localhost/app');
  const name = (url, body?, method = body ? 'POST' : 'GET') =>
    nameRequest(method, new URL(url, page), body, page);

  for (const [url, pattern] of [
    ['/api/v2/stats?t=17&token=a', '/api/v2/stats'],
    ['/jobs/7/log', '/jobs/*/log'],
    ['/a/123e4567-e89b-12d3-a456-426614174000.json', '/a/*.json'],
    ['/rooms/room-42/k3j9x1', '/rooms/room-*/*'],
    ['/users/ann@a.test/mail', '/users/*/mail'],
    ['/since/2026-12-31T10:00:00Z/news', '/since/*/news'],
    ['/videos/zzmRjdrWzD/getUnreadCount', '/videos/*/getUnreadCount'],
    ['/api/notificationsubscriptions', '/api/notificationsubscriptions'],
    ['/poll;jsessionid=A1', '/poll*'],
    ['/index.php?op=counters&seq=4', '/index.php?op=counters'],
    ["/a,/b/:c'/café", '/a%2C/b/%3Ac%27/caf%C3%A9'],
    ['https://ann:pw@api.a.test/feed', 'https://api.a.test/feed'],
    ['http://localhost:8080/feed', '/feed'],
  ]) {
    it(`to ${url} is ${pattern}, which matches it`, () => {
      assert.deepEqual(name(url), [{ method: 'GET', pattern, isRead: true }]);
      assert.ok(findNamed(compileRequests({ [pattern]: 'pause' }), { url }));
    });
  }

  it('is a read by POST only for a GraphQL query with a name', () => {
    const batch = JSON.stringify([
      { operationName: 'Inbox', query: '# mutation\nquery Inbox { a }' },
      { operationName: 'Send', query: 'fragment F on A { a } mutation Send { b }' },
      { operationName: 'Persisted' },
      { query: 'query { a }' },
      { method: 'torrent-get' },
    ]);
    assert.deepEqual(
      name('/q', batch).map(({ pattern, isRead }) => `${pattern} ${isRead}`),
      ['/q#Inbox true', '/q#Send false', '/q#Persisted false', '/q false', '/q#torrent-get false'],
    );
    assert.equal(name('/q?query={a}')[0].isRead, false);
  });

  it('has no operation that would have to be masked, and is then no read', () => {
    const unnamed = [{ method: 'GET', pattern: '/q', isRead: false }];
    assert.deepEqual(name('/q?operationName=9f86d081884c7d659a2feaa0c55ad015'), unnamed);
  });

  it('tells a heartbeat from a poll', () => {
    const heartbeats = [
      '/keep_alive/*',
      '/api/ping',
      '/Ping.ashx?op=x',
      '/session/current',
      '/q#refreshToken',
      '/queue/status',
      '/ping.php',
    ];
    const polls = ['/api/shipping', '/clock', '/sessions/*/chart', 'https://lobby.test/news'];
    assert.deepEqual([...heartbeats, ...polls].filter(looksLikeHeartbeat), heartbeats);
  });
});
