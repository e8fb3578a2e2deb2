import assert from 'node:assert/strict';
import { createRuntime, createScope, getRuntime, keepAwake } from '../index.js';
import { useGlobals } from '../test-support/globals.js';
import { createVirtualHost, installVirtualTime } from '../testing/index.js';
import { formatReport, onReport } from './index.js';
import { maskSource } from './mask-source.js';
import { originOf } from './origin.js';

const MINUTE = 60_000;

const PATHS = { paths: true };

describe('a report', () => {
  let time;
  let reports;
  let stop;
  let requests;
  let page;

  class Socket extends EventTarget {
    readyState = 0;
    send() {}
  }
  class Storage {
    setItem() {}
  }
  useGlobals(() => {
    page = new EventTarget();
    requests = 0;
    return {
      fetch: async () => void requests++,
      WebSocket: Socket,
      Storage,
      localStorage: new Storage(),
      addEventListener: page.addEventListener.bind(page),
      removeEventListener: page.removeEventListener.bind(page),
    };
  });

  function start(options, reportOptions?) {
    time = installVirtualTime(options);
    reports = [];
    stop = onReport((report) => reports.push(report), reportOptions);
  }
  afterEach(() => {
    stop();
    time.restore();
  });

  async function stayAway(ms) {
    time.hide();
    await time.advance(ms);
    time.show();
    await time.advance(0);
    return reports.at(-1);
  }
  const dispatch = (type) => page.dispatchEvent(new Event(type));
  const named = (report, name) => report.sources.find((source) => source.name === name);

  it('counts what the callbacks and the server counted, only while hidden', async () => {
    start({ background: 'native' });
    let runs = 0;
    setInterval(function clock() {
      runs++;
      time.block(3);
    }, 2000);
    setInterval(async function poll() {
      await fetch('/a?secret');
      await fetch('/b', { method: 'POST', body: 'secret' });
    }, 10_000);
    await time.advance(10_500);
    runs = requests = 0;
    const report = await stayAway(MINUTE);

    assert.deepEqual([runs, requests], [30, 12]);
    const common = { kind: 'interval', policy: 'native', heldFor: 0, cancelled: 0 };
    assert.deepEqual(report.sources, [
      { ...common, name: 'poll', period: 10_000, runs: 6, busy: 0, requests: 12 },
      { ...common, name: 'clock', period: 2000, runs: 30, busy: 90, requests: 0 },
    ]);
    assert.deepEqual([report.hiddenFor, report.policy, report.wakeUps], [MINUTE, 'native', 30]);
    assert.deepEqual(JSON.parse(JSON.stringify(report)), report);
  });

  it('gives no timer a request that something else began', async () => {
    start({ background: 'native' });
    setTimeout(() => {}, 1000);
    time.hide();
    await time.advance(2000);
    await fetch('/');
    assert.equal((await stayAway(1000)).sources[0].requests, 0);
  });

  it('counts a request once, beneath a wrapper that came between two listeners', async () => {
    start({ background: 'doze' });
    const inner = fetch;
    globalThis.fetch = (...args) => inner(...args);
    const stopSecond = onReport(() => {});
    setTimeout(() => fetch('/'), 1000);
    const report = await stayAway(2000).finally(stopSecond);
    assert.deepEqual([requests, report.sources[0].requests], [1, 1]);
  });

  it('says under doze why each source stayed awake', async () => {
    start({ background: 'doze' });
    let jitter = 0;
    const socket = new WebSocket('');
    setInterval(function clock() {}, 1000);
    setInterval(function ping() {
      socket.send('ping');
    }, 25_000);
    setInterval(function save() {
      fetch('/', { method: 'PUT' });
    }, 5000);
    setInterval(function slow() {}, 2 * MINUTE);
    setTimeout(function once() {}, 5000);
    (function jittery() {
      setTimeout(jittery, 5000 + jitter++);
    })();
    const report = await stayAway(5 * MINUTE);
    assert.deepEqual(
      Object.fromEntries(report.sources.map(({ name, awakeBecause }) => [name, awakeBecause])),
      {
        clock: undefined,
        ping: 'heartbeat',
        save: 'write',
        slow: 'long delay',
        once: 'too few runs',
        jittery: undefined,
      },
    );
    assert.equal(named(report, 'clock').heldFor, 59_000);
    assert.equal(named(report, 'ping').requests, 12);
  });

  it('gives the policy that a poll took and its pattern, though the poll is not yet due again', async () => {
    start({ background: 'auto', requests: { '/stats': 'pause', '/presence': 'throttle' } }, PATHS);
    setInterval(function stats() {
      fetch('/stats');
    }, 5000);
    setInterval(function presence() {
      fetch('/presence');
    }, 5000);
    setInterval(function other() {
      fetch('/other');
    }, 5000);
    createScope({ background: 'run' }).setInterval(function own() {
      fetch('/stats');
    }, 5000);
    for (const ms of [11_000, MINUTE]) {
      const report = await stayAway(ms);
      const facts = (name) =>
        ['policy', 'pattern', 'awakeBecause'].map((key) => named(report, name)[key]);
      assert.deepEqual(['stats', 'presence', 'other', 'own'].map(facts), [
        ['pause', '/stats', undefined],
        ['throttle', '/presence', undefined],
        ['auto', undefined, undefined],
        ['run', undefined, undefined],
      ]);
      assert.match(
        formatReport(report),
        /Named request\n[^]*^stats, every 5 s +2 .* pause, from \/stats$/m,
      );
    }
  });

  for (const [reason, what, work] of [
    [
      'polls on some runs',
      'polls on every fifth tick',
      (tick) => tick % 5 === 0 && fetch('/stats'),
    ],
    ['write', 'also saves', () => fetch('/stats').then(() => fetch('/save', { method: 'PUT' }))],
    ['other requests', 'also makes another request', () => [fetch('/stats'), fetch('/other')]],
    ['heartbeat', 'also sends on a socket', () => [fetch('/stats'), new WebSocket('').send('')]],
  ]) {
    it(`says why a timer stayed awake that ${what}`, async () => {
      start({ background: 'auto', requests: { '/stats': 'pause' } }, PATHS);
      let ticks = 0;
      setInterval(() => work(++ticks), 1000);
      const [{ runs, policy, pattern, awakeBecause }] = (await stayAway(19_500)).sources;
      assert.deepEqual([runs, policy, pattern, awakeBecause], [19, 'auto', '/stats', reason]);
    });
  }

  it('says that a named poll stayed awake among timers that look like it', async () => {
    start({ background: 'auto', requests: { '/stats': 'pause' } }, PATHS);
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    let isOn = true;
    (async () => {
      while (isOn) await Promise.all([sleep(1000), sleep(1500)]).then(() => fetch('/stats'));
    })();
    const [{ pattern, awakeBecause }] = (await stayAway(10_000)).sources;
    isOn = false;
    assert.deepEqual([pattern, awakeBecause], ['/stats', 'several timers']);
  });

  it('says that a named poll has run too seldom to sleep, or that keepAwake lifted it', async () => {
    start({ background: 'auto', requests: { '/stats': 'pause' } }, PATHS);
    setInterval(() => fetch('/stats'), 1000);
    assert.equal((await stayAway(1500)).sources[0].awakeBecause, 'too few runs');
    keepAwake();
    assert.equal((await stayAway(10_000)).sources[0].awakeBecause, 'keepAwake');
  });

  it('gives keepAwake as the reason of the timers that it lifts, and none to an immediate', async () => {
    start({ background: 'doze' });
    keepAwake();
    setInterval(function clock() {
      setImmediate(function step() {});
    }, 1000);
    createScope({ background: 'doze' }).setInterval(function own() {}, 1000);
    const report = await stayAway(5 * MINUTE);
    assert.deepEqual(
      ['clock', 'step', 'own'].map((name) => named(report, name).awakeBecause),
      ['keepAwake', undefined, undefined],
    );
  });

  it("counts the requests of a run's brief timeouts and responses for the run's timer", async () => {
    start({ background: 'doze' });
    setInterval(async function poll() {
      await fetch('/');
      setTimeout(function batch() {
        fetch('/');
      }, 10);
    }, 5000);
    const report = await stayAway(11_000);
    assert.deepEqual([named(report, 'poll').requests, named(report, 'batch').requests], [4, 0]);
  });

  it('comes at pagehide from a runtime that was disposed of while hidden', async () => {
    start();
    time.hide();
    await time.advance(5000);
    getRuntime().dispose();
    dispatch('pagehide');
    assert.equal(reports[0].hiddenFor, 5000);
  });

  it('shows what was held, and what was cancelled while overdue', async () => {
    start({ background: 'pause' });
    const overdue = setTimeout(function signOut() {}, 10_000);
    const early = setTimeout(function later() {}, 2 * MINUTE);
    setInterval(function clock() {}, 1000);
    createScope({ background: 'run' }).setTimeout(() => [overdue, early].map(clearTimeout), 30_000);
    const report = await stayAway(MINUTE);
    const facts = (name) => ['runs', 'heldFor', 'cancelled'].map((key) => named(report, name)[key]);
    assert.deepEqual(facts('signOut'), [0, 20_000, 1]);
    assert.deepEqual(facts('clock'), [0, 59_000, 0]);
    assert.equal(named(report, 'later'), undefined);
    assert.match(
      formatReport(report),
      /were held[^]*- clock[^]*cancelled[^]*- signOut[^]*'native'/,
    );
  });

  it('names what kept the page awake, and starts afresh for each stay', async () => {
    start({ background: 'pause' });
    const end = keepAwake({ label: 'upload' });
    setTimeout(() => {}, 500);
    assert.deepEqual((await stayAway(2000)).awake, ['keepAwake: upload']);
    end();
    const empty = {
      hiddenFor: 3000,
      policy: 'pause',
      wakeUps: 0,
      socketsClosed: 0,
      awake: [],
      sources: [],
    };
    assert.deepEqual([await stayAway(3000), reports.length], [empty, 2]);
  });

  it('has one source for each line with dev, also through a sleep helper and a wrapper', async () => {
    start({ background: 'native', dev: true });
    const unwrapped = setTimeout;
    globalThis.setTimeout = (callback, delay) => unwrapped(() => callback(), delay);
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    (async function fast() {
      for (;;) await sleep(1000);
    })();
    (async function slow() {
      for (;;) await sleep(5000);
    })();
    const { sources } = await stayAway(10_000);
    assert.deepEqual(
      sources.map(({ origin, runs }) => [/fast|slow/.exec(origin.split('\n')[0])?.[0], runs]),
      [
        ['fast', 10],
        ['slow', 2],
      ],
    );
  });

  it('lists 50 of 10,000 places and the rest, with true totals', async () => {
    start({ background: 'run' });
    const { schedule } = getRuntime();
    for (let index = 0; index < 10_000; index++) {
      schedule(() => {}, { delay: 100 + 300 * index, label: `place ${index}` });
    }
    setInterval(function steady() {}, 1000);
    const { sources } = await stayAway(60 * MINUTE);
    assert.deepEqual([sources.length, sources[0].name, sources[0].runs], [51, 'steady', 3600]);
    assert.deepEqual([sources[50].name, sources[50].runs], ['(the rest)', 10_000 - 49]);
  }).timeout(20_000);

  it('comes at pagehide, and not again on the way back', async () => {
    start();
    time.hide();
    await time.advance(5000);
    dispatch('pagehide');
    assert.equal(reports[0].hiddenFor, 5000);
    await stayAway(1000);
    assert.equal(reports.length, 1);
  });

  it('does not come for a visible page that is hidden as it unloads', async () => {
    start();
    time.hide();
    dispatch('pagehide');
    await stayAway(1000);
    assert.deepEqual(reports, []);
  });

  it('does not come for a page that leaves by a link and comes back, in any order of events', async () => {
    start({ background: 'run' });
    setInterval(() => {}, 5);
    const steps = {
      hide: () => time.hide(),
      show: () => time.show(),
      tick: () => time.advance(10),
      // The core tells its state again at each of the page's events.
      tell: () => getRuntime().leaveBackground(),
    };
    for (const order of [
      'hide tick pagehide tick show pageshow',
      'pagehide tell hide tick show pageshow',
      'pagehide hide freeze pageshow tell show',
      'pagehide pageshow',
    ]) {
      for (const step of order.split(' ')) await (steps[step] ?? dispatch)(step);
      await time.advance(0);
      assert.deepEqual(reports, [], order);
      assert.equal((await stayAway(1000)).hiddenFor, 1000, order);
      reports.pop();
    }
  });

  it('comes at freeze, and the next one has only the rest of the stay', async () => {
    start({ background: 'native' });
    setInterval(() => fetch('/'), 1000);
    time.hide();
    await time.advance(5000);
    dispatch('freeze');
    assert.equal(reports.length, 1);
    await stayAway(3000);
    assert.deepEqual(
      reports.map(({ hiddenFor, wakeUps, sources: [one] }) => [hiddenFor, wakeUps, one.requests]),
      [
        [5000, 5, 5],
        [3000, 3, 3],
      ],
    );
  });

  it('counts each socket that was open and closed while hidden, once', async () => {
    start();
    const stopSecond = onReport(() => {});
    const emit = (socket, ...types) => types.map((type) => socket.dispatchEvent(new Event(type)));
    const [early, listening, refused] = [1, 2, 3].map(() => new WebSocket(''));
    const fromSavedClass = Object.assign(new Socket(), { readyState: 1 });
    fromSavedClass.send();
    fromSavedClass.send();
    emit(early, 'open', 'close');
    time.hide();
    emit(listening, 'open', 'close');
    emit(refused, 'close');
    emit(fromSavedClass, 'close');
    const report = await stayAway(1000).finally(stopSecond);
    assert.deepEqual([report.socketsClosed, (await stayAway(1000)).socketsClosed], [2, 0]);
    assert.match(formatReport(report), /2 sockets closed/);
  });

  it('has a source for each label, period, policy and callback that one line sets', async () => {
    start({ background: 'native', dev: true });
    const [tick, other] = [function tick() {}, function other() {}];
    for (const [callback, options] of [
      [tick, {}],
      [tick, {}],
      [other, {}],
      [tick, { label: 'b' }],
      [tick, { delay: 2000 }],
      [tick, { background: 'run' }],
    ]) {
      getRuntime().schedule(callback, { delay: 1000, repeat: true, ...options });
    }
    const report = await stayAway(10_500);
    const rows = formatReport(report).matchAll(
      /^(.*?), [^,]*test[^,]*, every (.*?) +(\d+) +0 ms/gm,
    );
    assert.deepEqual([...rows].map((row) => row.slice(1).join(' ')).sort(), [
      'b, tick 1 s 10',
      'other 1 s 10',
      'tick 1 s 20',
      'tick 1 s, under run 10',
      'tick 2 s 5',
    ]);
  });

  /** As a library does it, and as a minifier leaves it. */
  const POLLERS = {
    intervals: (work) => setInterval(() => work(), 5000),
    'chains of timeouts': function a(work) {
      setTimeout(
        () =>
          Promise.resolve()
            .then(work)
            .then(() => a(work)),
        5000,
      );
    },
  };
  const pathsOf = ({ paths }) => paths.map((p) => `${p.method} ${p.pattern} ${p.count}`).join();

  for (const [kind, every] of Object.entries(POLLERS)) {
    it(`tells ${kind} that look alike apart by their requests`, async () => {
      start({}, PATHS);
      let id = 0;
      every(() => fetch(`/users/${id++}/feed?token=abc`));
      every(() => fetch('/save', { method: 'put', body: 'secret' }));
      every(() => {});
      const { sources } = await stayAway(MINUTE);
      assert.deepEqual(sources.map((source) => `${source.runs} ${pathsOf(source)}`).sort(), [
        '12 ',
        '12 GET /users/*/feed 12',
        '12 PUT /save 12',
      ]);
    });

    it(`tells ${kind} that took a policy from those that did not, with no part of a URL`, async () => {
      start({ requests: { '/stats': 'pause' } });
      every(() => fetch('/stats'));
      every(() => fetch('/other'));
      const report = await stayAway(MINUTE);
      assert.deepEqual(
        report.sources.map(({ policy, runs, heldFor }) => [policy, runs, heldFor]),
        [
          ['auto', 12, 0],
          ['pause', 2, 45_000],
        ],
      );
      assert.doesNotMatch(JSON.stringify(report), /stats|other|paths/);
      assert.match(formatReport(report), /paths:\strue[^]*audit\sURL\.\n {2}- [^\n]*$/);
    });
  }

  it('lists ten paths of a source and the others, and nothing of a data: URL or a long path', async () => {
    start({}, PATHS);
    let count = 0;
    setInterval(() => fetch(`/${'ab'.repeat(++count % 11)}/${'c'.repeat(count % 13)}`), 100);
    setTimeout(() => [fetch('data:,secret'), fetch('http://['), fetch('/a'.repeat(1e5))], 100);
    const [many, odd] = (await stayAway(MINUTE)).sources;
    const counts = many.paths.map(({ count }) => count);
    assert.deepEqual([counts.length, counts.reduce((a, b) => a + b)], [11, many.requests]);
    assert.equal(pathsOf(odd), '* * 1');
  });

  const post = (url, body?) => fetch(url, { method: 'POST', body: JSON.stringify(body) });
  const graphQl = (type, operationName) =>
    post('/q', { operationName, query: `${type} ${operationName} { a }` });
  let ticks = 0;

  for (const [app, works, advised] of [
    ['two polls', [() => fetch('/a?t=1'), () => fetch('/b/7/c')], '/a pause, /b/*/c pause'],
    [
      'a query beside a mutation',
      [() => graphQl('query', 'Inbox'), () => graphQl('mutation', 'Save')],
      '/q#Inbox pause',
    ],
    ['a POST', [() => post('/a')]],
    ['a heartbeat and a job', [() => fetch('/api/keep-alive'), () => fetch('/jobs/7')]],
    ['a poll that is also a heartbeat', [() => [fetch('/a'), fetch('/ping')]]],
    ['a poll that saves now and then', [() => [fetch('/a'), ++ticks % 7 || post('/save')]]],
    ['a poll that sends on a socket', [() => [fetch('/a'), new WebSocket('').send('')]]],
    ['a poll that stores its answer', [() => [fetch('/a'), localStorage.setItem('a', '')]]],
    ['a poll of what another timer saves', [() => fetch('/doc'), () => post('/doc?save')]],
    ['a pattern that covers a write', [() => fetch('/doc/7'), () => post('/doc/7/save')]],
    ['a pattern that covers a heartbeat', [() => fetch('/me/7'), () => fetch('/me/7/ping')]],
    ['a pattern that covers nearly all', [() => fetch('/api/v1/12345')]],
  ]) {
    for (const [kind, every] of Object.entries(POLLERS)) {
      it(`advises ${advised ?? 'no requests'} for ${app}, on ${kind}`, async () => {
        start({}, PATHS);
        works.forEach(every);
        const text = formatReport(await stayAway(MINUTE));
        assert.equal(/data-requests="(.*)"/.exec(text)?.[1], advised, text);
        assert.match(text, advised ? /audit\sURL\stries\sit/ : /are not advised:\n {2}- .*: \w/);
      });
    }
  }

  it('advises requests that quiet the poll once they are pasted, and leave the save', async () => {
    async function run(options) {
      start(options, PATHS);
      setInterval(() => fetch(`/a,b/${++ticks}/it's`), 5000);
      setInterval(() => post('/save'), 5000);
      return stayAway(MINUTE);
    }
    const text = formatReport(await run({ background: 'native' }));
    assert.match(text, /\n {2}POST \/save ×12\n[^]*auto\sin\splace\sof\snative/);
    stop();
    time.restore();
    const after = await run(new Function(`return { ${text.split('\n').at(-1)} }`)());
    assert.deepEqual(
      after.sources.map(({ runs }) => runs),
      [12, 2],
    );
    assert.doesNotMatch(formatReport(after), /data-requests/);
  });

  it('does not advise a ticker, or a pattern that would break out of its quotes', async () => {
    start({}, PATHS);
    setInterval(() => ++ticks % 5 || fetch('/a'), 1000);
    const report = await stayAway(MINUTE);
    assert.match(formatReport(report), /GET \/a: its timer polls only on some runs$/);
    report.sources[0].runs = 12;
    for (const pattern of ['/a" onload="b', "/a':b,'", '/:id', 'a', '/a#']) {
      report.sources[0].paths[0].pattern = pattern;
      assert.doesNotMatch(formatReport(report), /data-requests/);
    }
  });

  it('says that timers were held only of those that were', async () => {
    start({ background: 'pause' });
    setInterval(function held() {}, 1000);
    createScope({ background: 'run' }).setInterval(function busy() {}, 1000);
    const text = formatReport(await stayAway(5 * MINUTE));
    assert.match(text, /busy.* 300 [^]*these were held[^]*URL\.\n {2}- held, every 1 s$/);
    assert.doesNotMatch(text, /Every timer|doze/);
  });

  it("masks all the page's text, before it cuts it", async () => {
    start({ background: 'pause' });
    const label = `${'a '.repeat(140)}https://ann:secret-and-long@a.test/?key=secret`;
    const scope = createScope({ label, background: 'run' });
    keepAwake({ label });
    scope.schedule({ [label]() {} }[label], { delay: 10, label });
    const report = await stayAway(1000);
    assert.deepEqual([report.awake.length, report.sources.length], [1, 1]);
    assert.doesNotMatch(JSON.stringify(report), /ann|secr/);
  });

  it('reads a stack once, however often its timers run', async () => {
    start({ background: 'run', dev: true });
    for (let index = 0; index < 100; index++) setInterval(() => {}, 1000);
    const { split } = String.prototype;
    let reads = 0;
    String.prototype.split = function (...args) {
      if (args[0] === '\n') reads++;
      return split.apply(this, args);
    };
    const report = await stayAway(10_500).finally(() => (String.prototype.split = split));
    assert.equal(report.sources[0].runs, 1000);
    assert.ok(reads < 20, `${reads} reads`);
  });

  it('stops, and with the last listener puts the functions back', async () => {
    const original = fetch;
    start();
    const stopSecond = onReport(() => {});
    stop();
    assert.notEqual(fetch, original);
    stopSecond();
    assert.deepEqual([fetch, WebSocket], [original, Socket]);
    assert.equal(await stayAway(1000), undefined);
  });

  it('is of the runtime that it is asked for', async () => {
    start();
    const host = createVirtualHost();
    const runtime = createRuntime({ host, background: 'throttle' });
    const seen = [];
    const stopOther = onReport((report) => seen.push(report), { runtime });
    runtime.setInterval(() => fetch('/'), 1000);
    runtime.enterBackground();
    await host.advance(3000);
    runtime.leaveBackground();
    await host.advance(0).finally(stopOther);
    assert.deepEqual([seen[0].wakeUps, seen[0].sources[0].requests, reports], [3, 3, []]);
  });

  it('refuses bad input with its cause', () => {
    start();
    assert.throws(() => onReport('x'), /onReport's callback must be a function/);
    assert.throws(() => onReport(() => {}, { runtime: {} }), /runtime must be/);
    assert.throws(
      () => onReport(() => {}, { runtime: { pending() {} } }),
      /a runtime of frame-timers/,
    );
    assert.throws(() => onReport(() => {}, { paths: 'yes' }), /paths must be true \| false/);
    assert.throws(() => formatReport(null), /report must be a report/);
  });

  it('is printed with no control character of the page', async () => {
    start({ background: 'native' });
    getRuntime().schedule(() => {}, { delay: 1000, label: 'a\x1b[2J\nb\u202e' });
    assert.match(formatReport(await stayAway(1000)), /1 wake-up\.\n\nSource .*\na \[2J b +1 /);
  });
});

describe("a report's origin", () => {
  for (const [stack, expected] of [
    ['    at f (https://a.test/b.js?key=1:2#c:3:4)', '    at f (https://a.test/b.js:3:4)'],
    ['    at https://a.test/#/user?id=7:3:4', '    at https://a.test/:3:4'],
    ['#tick@https://a.test/b.js?k=(1):3:4', '#tick@https://a.test/b.js:3:4'],
    ['f@https://a.test/b?k=1 line 2 > eval:3:4', 'f@https://a.test/b line 2 > eval:3:4'],
    [
      '    at eval (eval at f (https://a.test/?k=1:1:2), <anonymous>:3:4)',
      '    at eval (eval at f (https://a.test/:1:2), <anonymous>:3:4)',
    ],
    ['f@data:text/javascript,key = 1:3:4', 'f@data::3:4'],
    ['f@https://a.test/reset/TOKEN;jsessionid=SID:3:4', 'f@https://a.test/reset/*:3:4'],
    ['    at f (widget.js?key=1&view=ann:3:4)', '    at f (widget.js:3:4)'],
    ['    at A.#tick (widget.js#secret:3:4)', '    at A.#tick (widget.js:3:4)'],
  ]) {
    it(`holds no query or token: ${stack.trim()}`, () => {
      assert.equal(maskSource({ origin: originOf(stack, []) }).origin, expected);
    });
  }
});
