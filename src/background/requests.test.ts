import assert from 'node:assert/strict';
import { createRuntime, createScope, getRuntime, install, keepAwake, uninstall } from '../index.js';
import { readAttributes } from '../install/attributes.js';
import { KEY } from '../install/installation.js';
import { poll } from '../poll/index.js';
import { useGlobals } from '../test-support/globals.js';
import { captureConsole } from '../test-support/page.js';
import { createVirtualHost, installVirtualTime } from '../testing/index.js';
import { compileRequests, findNamed } from './requests.js';

const MINUTE = 60_000;

describe('a pattern', () => {
  const call = (...names) => JSON.stringify(names.map((operationName) => ({ operationName })));
  const find = (requests, url, body) =>
    findNamed(compileRequests(requests), { url, body })?.pattern;

  for (const [pattern, matching, others] of [
    [
      '/api/stats',
      ['/api/stats', '/api/stats/?t=1#a', 'https://a.test/api/stats', 'api/stats'],
      ['/api/stats/1', '/v2/api/stats', '/api/Stats'],
    ],
    [' /api/stats/ ', ['/api/stats'], ['/api']],
    ['/', ['/', '/?poll'], ['/a']],
    ['/jobs/*/state', ['/jobs/7/state', '/jobs/a/b/state'], ['/jobs/state']],
    ['/api/*', ['/api/a', '/api/'], ['/apis']],
    ['*/stats', ['/stats', '/a/stats'], ['/mystats']],
    ['/a.json', ['/a.json'], ['/a-json']],
    ['/café (1)+[x]', ['/café (1)+[x]', '/caf%C3%A9%20(1)+[x]'], ['/cafe']],
    ['/caf%c3%a9/a@b.test', ['/café/a%40b.test', '/caf%C3%A9/a@b.test'], ['/cafe/a@b.test']],
    ['/100%', ['/100%', '/100%25'], ['/100']],
    ['**/api/**', ['/api/a', '/v2/api/a/b'], ['/apis/a']],
    ['/ab*ba', ['/abba', '/ab/ba'], ['/aba']],
    ['/*ab*b', ['/abb', '/abab'], ['/ab']],
    ['/find?q=*', ['/find?q=a%0Ab'], ['/find']],
    ['http://localhost:3000/x', ['http://localhost:3000/x'], ['http://localhost/x']],
    ['http://a.test:443/x', ['http://a.test:443/x'], ['http://a.test/x']],
    ['https://a.test:*/x', ['https://a.test/x', 'https://a.test:8443/x'], ['http://a.test/x']],
    [
      'HTTPS://API.a.test:443/x',
      ['https://api.a.test/x'],
      ['http://api.a.test/x', '/x', 'https://api.a.test:8/x'],
    ],
    [
      'https://*.a.test/x',
      ['https://b.a.test/x'],
      ['https://b.test/x', 'https://b.test/.a.test/x'],
    ],
    ['//a.test:*/x', ['http://a.test:8080/x', 'https://a.test:1/x'], ['http://b.test:8080/x']],
    [
      '/index.php?op=counters',
      ['/index.php?a=1&op=counters'],
      ['/index.php', '/index.php?op=counters2'],
    ],
    ['/feed?since&q=a b*', ['/feed?since=5&q=a+bc'], ['/feed?q=a+b']],
    [
      '/graphql#Inbox',
      ['/graphql?operationName=Inbox'],
      ['/graphql', '/graphql?operationName=Send'],
    ],
  ]) {
    it(`"${pattern}" matches ${matching[0]}, and not ${others[0]}`, () => {
      const matches = (url) => find({ [pattern]: 'pause' }, url) !== undefined;
      assert.deepEqual([...matching, ...others].filter(matches), matching);
    });
  }

  it("names GraphQL's and JSON-RPC's operations in a text body, and a batch only if all are named", () => {
    const requests = { '/g#Inbox': 'pause', '/g#Stats': 'doze', '/g#eth_get*': 'pause' };
    const bodies = [
      '{"operationName":"Inbox"}',
      '{"method":"eth_getLogs"}',
      call('Inbox', 'Stats'),
      call('Inbox', 'Send'),
      ...['[]', 'null', '{', '{"query":"{a}"}', new Blob(['{"operationName":"Inbox"}'])],
    ];
    assert.deepEqual(
      bodies.map((body) => find(requests, '/g', body)),
      ['/g#Inbox', '/g#eth_get*', '/g#Stats', ...Array(6).fill(undefined)],
    );
  });

  it("names the query's operation where a JSON body has none", () => {
    assert.equal(find({ '/g#Inbox': 'pause' }, '/g?operationName=Inbox', '{"id":7}'), '/g#Inbox');
  });

  it('with many stars gives its answer for a long path', () => {
    assert.equal(find({ [`${'/*'.repeat(9)}/x`]: 'pause' }, '/a'.repeat(40)), undefined);
  });

  it('wins over a shorter one', () => {
    assert.equal(
      find({ '/api/*': 'pause', '/api/presence': 'run' }, '/api/presence'),
      '/api/presence',
    );
  });

  for (const [advice, patterns] of Object.entries({
    'Begin it with / or https://.': [
      ...['', 'api/stats', 'a.test/x', '*.a.test/x', 'localhost:3000/x'],
      ...['GET /x', 'wss://a.test/', '#Inbox'],
    ],
    'Write * for a part that varies.': [
      ...['/jobs/:id', '/jobs/{id}', '/jobs/<id>', '/jobs/${id}', 'https://{host}/x'],
    ],
    'Name an operation after the #.': ['/x#'],
    'Give each path its own policy.': ['/a,/b', '/a, /b', '/a;https://a.test/b'],
  })) {
    for (const pattern of patterns) {
      it(`"${pattern}" is refused with the advice: ${advice}`, () => {
        assert.throws(() => compileRequests({ [pattern]: 'pause' }), {
          name: 'TypeError',
          message: `frame-timers: "${pattern}" can match no request. ${advice}`,
        });
      });
    }
  }

  it('that is bad is refused by install', () => {
    assert.throws(() => install({ requests: { x: 'pause' } }), /"x" can match no request/);
  });

  it('is refused with a bad policy, in anything but an object, and by a separate runtime', () => {
    assert.throws(
      () => install({ requests: { '/a': 'freeze' } }),
      /policy of "\/a" must be pause .*, not "freeze"/,
    );
    for (const requests of ['/a pause', ['/a'], new Map(), null]) {
      assert.throws(() => install({ requests }), /requests must be a plain object/);
    }
    assert.throws(() => createRuntime({ requests: {} }), /requests must be given to install/);
  });
});

describe('data-requests', () => {
  for (const text of [
    '/a?b=1,2 pause, /g#Inbox doze',
    '/a?b=1,2 pause,/g#Inbox doze,',
    '\n  /a?b=1,2   PAUSE\n  /g#Inbox\tDoze\n',
    '/a?b=1,2: pause; /g#Inbox = doze;',
  ]) {
    it(`reads ${JSON.stringify(text)}`, () => {
      const requests = { '/a?b=1,2': 'pause', '/g#Inbox': 'doze' };
      assert.deepEqual(readAttributes({ requests: text }), { requests });
    });
  }

  it('names each bad entry, and keeps the others', async () => {
    let options;
    const errors = await captureConsole('error', () => {
      options = readAttributes({ requests: '/lone, /a pause, b doze, /c nap' });
    });
    assert.deepEqual(options, { requests: { '/a': 'pause' } });
    assert.deepEqual(
      errors.map((text) => /"(.*?)"/.exec(text)[1]),
      ['/lone', 'b', '/c'],
    );
  });
});

describe('in a hidden page, a timer', () => {
  let time, sent;
  useGlobals(() => ({
    fetch(url) {
      sent.push([`${url}`, time.now()]);
      return new Promise((resolve) => time.postTask(() => resolve(new Response('{}'))));
    },
    WebSocket: class {
      send() {}
    },
  }));
  afterEach(() => time.restore());

  function start(requests = { '/stats': 'pause' }, options = {}) {
    sent = [];
    time = installVirtualTime({ requests, ...options });
  }

  async function hideFor(ms) {
    time.hide();
    await time.advance(ms);
  }

  const secondsOf = (url) => sent.filter(([one]) => one === url).map(([, at]) => at / 1000);
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const getStats = () => fetch('/stats');
  const save = () => fetch('/save', { method: 'POST' });

  for (const [what, begin] of Object.entries({
    'is an interval': () => setInterval(getStats, 5000),
    'polls by POST': () => setInterval(() => fetch('/stats', { method: 'POST' }), 5000),
    'is set again by each response': async () => {
      for (;;) await sleep(5000).then(getStats);
    },
    'is set again by an immediate': function next() {
      setTimeout(() => getStats().then(() => setImmediate(next)), 5000);
    },
    'is a poll()': () => poll(getStats, { interval: 5000, immediate: false }),
  })) {
    it(`that ${what} sleeps after two named runs, and on return runs once, at once`, async () => {
      start();
      begin();
      await hideFor(5 * MINUTE);
      const [{ policy, pattern, held }] = getRuntime().pending();
      assert.deepEqual([policy, pattern, held], ['pause', '/stats', true]);
      time.show();
      await time.advance(10_000);
      assert.deepEqual(secondsOf('/stats'), [5, 10, 300, 305, 310]);
    });
  }

  it('by an interval waits a whole period after the run on return', async () => {
    start();
    setInterval(getStats, 5000);
    await hideFor(59_000);
    time.show();
    await time.advance(10_000);
    assert.deepEqual(secondsOf('/stats'), [5, 10, 59, 64, 69]);
  });

  it('by an interval keeps its time if the page returns before it is due', async () => {
    start();
    setInterval(getStats, 5000);
    await hideFor(12_000);
    time.show();
    await time.advance(10_000);
    assert.deepEqual(secondsOf('/stats'), [5, 10, 15, 20]);
  });

  it('sleeps though its request waits for a batch', async () => {
    start();
    setInterval(() => setTimeout(getStats, 10), 5000);
    await hideFor(MINUTE);
    assert.equal(sent.length, 2);
  });

  it('under pause is held whatever its period', async () => {
    start();
    setInterval(getStats, 2 * MINUTE);
    await hideFor(20 * MINUTE);
    assert.deepEqual(secondsOf('/stats'), [120, 240]);
  });

  it('under doze runs once a minute after the grace', async () => {
    start({ '/stats': 'doze' });
    setInterval(getStats, 7000);
    await hideFor(4 * MINUTE);
    assert.deepEqual(secondsOf('/stats').slice(7), [56, 120, 180, 240]);
  });

  for (const [what, work] of Object.entries({
    'polls on every fifth tick': (tick) => tick % 5 === 0 && getStats(),
    'also saves': () => getStats().then(save),
    'also gets another URL': () => [getStats(), fetch('/other')],
    'is also a heartbeat': (tick) => [getStats(), tick === 1 && new WebSocket().send('')],
    'also makes a request that is named native': () => [getStats(), fetch('/presence')],
  })) {
    it(`that ${what} stays awake`, async () => {
      start({ '/stats': 'pause', '/presence': 'native' });
      let ticks = 0;
      setInterval(() => work(++ticks), 5000);
      await hideFor(5 * MINUTE);
      assert.equal(ticks, 60);
    });
  }

  it('wakes again if a slow response leads to a write', async () => {
    start();
    let answer;
    const slow = new Promise((resolve) => (answer = resolve));
    const { fetch: quick } = globalThis;
    globalThis.fetch = (url) => (sent.length === 1 ? (quick(url), slow) : quick(url));
    setInterval(() => getStats().then((body) => body === 'changed' && save()), 5000);
    await hideFor(MINUTE);
    answer('changed');
    await time.advance(1000);
    assert.deepEqual([secondsOf('/save'), secondsOf('/stats')], [[60], [5, 10, 61]]);
  });

  it('holds no other poll, save or one-off wait of the same helper', async () => {
    start();
    for (const url of ['/stats', '/other']) {
      (async () => {
        for (;;) await sleep(5000).then(() => fetch(url));
      })();
    }
    await hideFor(2 * MINUTE);
    sleep(5000).then(save);
    await time.advance(5000);
    assert.deepEqual(
      [secondsOf('/stats'), secondsOf('/other').length, secondsOf('/save')],
      [[5, 10], 25, [125]],
    );
  });

  it('is not held as the one-off wait that a poll leaves behind when it ends', async () => {
    start();
    (async () => {
      for (let run = 1; run <= 2; run++) {
        await sleep(5000).then(getStats);
        if (run === 1) sleep(8000).then(save);
      }
    })();
    await hideFor(MINUTE);
    assert.deepEqual([secondsOf('/stats'), secondsOf('/save')], [[5, 10], [13]]);
  });

  it('sleeps though one task has once set its timer and that of another poll', async () => {
    start();
    const urls = ['/stats', '/other'];
    let answers = 0;
    function again(url) {
      setTimeout(async () => {
        await fetch(url);
        if (++answers === 2) urls.forEach(again);
        else if (answers > 2) again(url);
      }, 5000);
    }
    urls.forEach(again);
    await hideFor(MINUTE);
    assert.deepEqual([secondsOf('/stats'), secondsOf('/other').length], [[5, 10, 15], 12]);
  });

  it('takes the policy that fires most often among its requests', async () => {
    start({ '/stats': 'pause', '/list': 'doze', '/presence': 'run' });
    setInterval(() => [getStats(), fetch('/list')], 5000);
    setInterval(() => [getStats(), fetch('/presence')], 100);
    await hideFor(10_000);
    assert.deepEqual(
      getRuntime()
        .pending()
        .map(({ policy }) => policy),
      ['doze', 'run'],
    );
    assert.equal(secondsOf('/presence').length, 91);
  });

  it('is woken by keepAwake, and sleeps again afterwards', async () => {
    start();
    setInterval(getStats, 5000);
    await hideFor(MINUTE);
    const end = keepAwake();
    await time.advance(10_000);
    end();
    await time.advance(MINUTE);
    assert.deepEqual(secondsOf('/stats'), [5, 10, 60, 65, 70]);
  });

  it('keeps a policy of its own', async () => {
    start();
    createScope({ background: 'auto' }).setInterval(getStats, 5000);
    await hideFor(MINUTE);
    assert.equal(sent.length, 12);
  });

  it("follows the page's policy if that is neither auto nor doze", async () => {
    start(undefined, { background: 'throttle' });
    setInterval(getStats, 5000);
    await hideFor(MINUTE);
    assert.equal(sent.length, 12);
  });
});

describe('with dev, a pattern that matches nothing', () => {
  useGlobals(() => ({ fetch: async () => {} }));
  afterEach(() => {
    uninstall();
    delete globalThis[KEY];
  });

  it('gets one warning, after a long stay in the background', async () => {
    const host = createVirtualHost();
    install({ host, dev: true, requests: { '/stats': 'pause', '/typo': 'pause' } });
    getRuntime().setInterval(() => fetch('/stats'), 5000);
    const warningsAfter = (ms) =>
      captureConsole('warn', () => (host.hide(), host.advance(ms).then(host.show)));
    assert.deepEqual(await warningsAfter(10_000), []);
    assert.match(
      (await warningsAfter(MINUTE)).join('|'),
      /^[^|]*"\/typo" matched no request[^|]*$/,
    );
    assert.deepEqual(await warningsAfter(MINUTE), []);
  });
});
