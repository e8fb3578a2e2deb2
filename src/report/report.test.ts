import assert from 'node:assert/strict';
import { createRuntime, createScope, getRuntime, keepAwake } from '../index.js';
import { useGlobals } from '../test-support/globals.js';
import { createVirtualHost, installVirtualTime } from '../testing/index.js';
import { formatReport, onReport } from './index.js';
import { originOf } from './origin.js';

const MINUTE = 60_000;

describe('a report', () => {
  let time;
  let reports;
  let stop;
  let requests;
  let page;

  class Socket {
    send() {}
  }
  useGlobals(() => {
    page = new EventTarget();
    requests = 0;
    return {
      fetch: async () => void requests++,
      WebSocket: Socket,
      addEventListener: page.addEventListener.bind(page),
      removeEventListener: page.removeEventListener.bind(page),
    };
  });

  function start(options) {
    time = installVirtualTime(options);
    reports = [];
    stop = onReport((report) => reports.push(report));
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
    assert.match(formatReport(report), /by\sname[^]*- save\b.*\n\n[^]*createScope/);
  });

  it('gives the policy that a poll took and its pattern, though the poll is not yet due again', async () => {
    start({ background: 'auto', requests: { '/stats': 'pause', '/presence': 'throttle' } });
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
      start({ background: 'auto', requests: { '/stats': 'pause' } });
      let ticks = 0;
      setInterval(() => work(++ticks), 1000);
      const [{ runs, policy, pattern, awakeBecause }] = (await stayAway(19_500)).sources;
      assert.deepEqual([runs, policy, pattern, awakeBecause], [19, 'auto', '/stats', reason]);
    });
  }

  it('says that a named poll stayed awake among timers that look like it', async () => {
    start({ background: 'auto', requests: { '/stats': 'pause' } });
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
    start({ background: 'auto', requests: { '/stats': 'pause' } });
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
    page.dispatchEvent(new Event('pagehide'));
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
    assert.match(formatReport(report), /data-background="doze"[^]*- signOut[^]*'native'/);
  });

  it('names what kept the page awake, and starts afresh for each stay', async () => {
    start({ background: 'pause' });
    const end = keepAwake({ label: 'upload' });
    setTimeout(() => {}, 500);
    assert.deepEqual((await stayAway(2000)).awake, ['keepAwake: upload']);
    end();
    const empty = { hiddenFor: 3000, policy: 'pause', wakeUps: 0, awake: [], sources: [] };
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
    page.dispatchEvent(new Event('pagehide'));
    assert.equal(reports[0].hiddenFor, 5000);
    await stayAway(1000);
    assert.equal(reports.length, 1);
  });

  it('does not come for a visible page that is hidden as it unloads', async () => {
    start();
    time.hide();
    page.dispatchEvent(new Event('pagehide'));
    await stayAway(1000);
    assert.deepEqual(reports, []);
  });

  it('stops, and with the last listener puts the functions back', async () => {
    const original = fetch;
    start();
    const stopSecond = onReport(() => {});
    stop();
    assert.notEqual(fetch, original);
    stopSecond();
    assert.equal(fetch, original);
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
  ]) {
    it(`holds no query: ${stack.trim()}`, () => assert.equal(originOf(stack, []), expected));
  }
});
