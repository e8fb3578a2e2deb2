import assert from 'node:assert/strict';
import { compareRuns } from './findings.js';
import { readFlags } from './flags.js';
import { formatFindings, formatJson } from './print.js';
import { findProblems } from './problems.js';
import { planSchedule, throttlingDelayFor } from './schedule.js';
import { createLocator } from './source-maps.js';

const PAGE = 'http://app.test/';
const TIMES = { hiddenAt: 0, steadyAt: 90_000, endAt: 210_000 };
const COMPARISON = { times: TIMES, wakeEvery: 60_000, pageUrl: PAGE };

const every = (period, from = period, until = TIMES.endAt) =>
  Array.from({ length: Math.ceil((until - from) / period) }, (_, index) => from + index * period);

describe("the audit's flags", () => {
  const read = (line) => readFlags(line.split(' '));

  it('take values as people write them', () => {
    const flags = readFlags([
      ...['audit', 'localhost:3000/a?b', '--grace=1,5 S', '--wake-every', '2min'],
      ...['--policy', 'Pause', '--max-requests', '0', '--json'],
    ]);
    assert.equal(flags.url, 'http://localhost:3000/a?b');
    assert.deepEqual(flags.settings, { background: 'pause', grace: 1500, wakeEvery: 120_000 });
    assert.deepEqual([flags.maxRequests, flags.json], [0, true]);
  });

  for (const [line, message] of [
    ['audit', /Run "frame-timers audit URL"/],
    ['check http://a.test', /Run "frame-timers audit URL"/],
    ['audit ftp://a.test', /The URL must be like/],
    ['audit ./index.html', /The URL must be like/],
    ['audit http://a.test http://b.test', /one URL/],
    ['audit http://a.test --hiden 5s', /no flag --hiden/],
    ['audit http://a.test --grace --json', /--grace needs a value/],
    ['audit http://a.test --json=no', /takes no value/],
    ['audit http://a.test --hidden 30', /--hidden must be a time from 1s/],
    ['audit http://a.test --wake-every soon', /--wake-every must be a time/],
    ['audit http://a.test --policy sleep', /--policy must be freeze \| /],
    ['audit http://a.test --max-wake-ups -1', /must be a number >= 0/],
  ]) {
    it(`are refused: ${line}`, () => assert.throws(() => read(line), message));
  }
});

describe("the audit's steady state", () => {
  const plan = (settings, hidden?) => {
    const { steadyFrom, end } = planSchedule(settings, throttlingDelayFor(settings), hidden);
    return [steadyFrom, end];
  };

  it('is two whole periods by default', () => assert.deepEqual(plan({}), [90_000, 210_000]));

  it('holds a wake-up, however short a time is asked for', () => {
    assert.deepEqual(plan({}, 1000), [90_000, 150_000]);
  });

  it("starts after the browser's own throttling", () => {
    assert.deepEqual(plan({ grace: 0, wakeEvery: 2000 }), [12_000, 16_000]);
    assert.equal(planSchedule({ grace: 0, wakeEvery: 2000 }, 60_000).steadyFrom, 67_000);
  });
});

describe('the problems of a run', () => {
  const writes = (times, path = 'save/123') => ({
    incidents: [],
    requests: times.map((at) => ({ at, method: 'PUT', url: PAGE + path, isDone: true })),
  });
  const closes = (times) => ({
    requests: [],
    incidents: times.map((at) => ({ type: 'socket', at, text: 'ws://app.test/live?id=1' })),
  });

  for (const [title, own, other, expected] of [
    ['a write at about the same time', writes([12_000]), writes([10_000]), undefined],
    ['a late write', writes([70_000]), writes([10_000]), /PUT \/save\/:id came 1 min late/],
    ['a write on return', writes([210_500]), writes([10_000]), /came only on return/],
    ['a lost write', writes([]), writes([10_000]), /never came/],
    [
      'a write under a random name',
      writes([11_000], 'notes/xy'),
      writes([10_000], 'notes/zq'),
      undefined,
    ],
    ['a write to another place', writes([11_000], 'log'), writes([10_000], 'save'), /never came/],
    ['a write at the very end', writes([]), writes([209_000]), undefined],
    ['a poll by POST that dozes', writes(every(60_000, 5000)), writes(every(5000)), undefined],
    ['a heartbeat that stops', writes([5000]), writes(every(5000)), /stopped while/],
    ['a socket that closes', closes([80_000]), closes([]), /socket \/live closed after 1 min 20 s/],
    ['a socket that both lose', closes([80_000]), closes([81_000]), undefined],
  ]) {
    it(`${expected ? 'include' : 'leave out'} ${title}`, () => {
      const problems = findProblems(own, other, COMPARISON);
      assert.equal(problems.length, expected ? 1 : 0);
      if (expected) assert.match(problems[0], expected);
    });
  }
});

describe("the audit's verdict", () => {
  function runOf(times, fields = {}, stepProblems = []) {
    const source = {
      name: 'poll',
      kind: 'timeout',
      policy: 'doze',
      runs: 1,
      requests: 1,
      ...fields,
    };
    const slices = times.map((at) => ({ at, wakeUps: 1, awake: [], sources: [source] }));
    const requests = times.map((at) => ({ at, method: 'GET', url: `${PAGE}feed` }));
    return { log: { slices, requests, incidents: [] }, stepProblems };
  }
  const compare = (...runs) =>
    compareRuns(runs, { ...COMPARISON, settings: {}, isInstalled: false }, async () => undefined);
  const print = async (...runs) =>
    formatFindings(await compare(...runs), { browser: 'B', frameCount: 0, hasColour: false });

  it('counts only the steady state, and gives the line to paste', async () => {
    const text = await print(
      runOf(every(5000)),
      runOf([...every(5000, 0, 60_000), 120_000, 180_000]),
    );
    assert.match(
      text,
      /GET \/feed +12 +1\n[^]*requests from 12 to 1 a\sminute[^]*data-background="doze"/,
    );
  });

  it('finds nothing to gain in a poll of once a minute, wherever the window cuts it', async () => {
    const text = await print(runOf([90_000, 149_000, 208_000]), runOf([120_000, 180_000]));
    assert.match(text, /gain nothing here[^<]*$/);
  });

  it('asks for doze by name for a poll that writes', async () => {
    const text = await print(runOf(every(5000)), runOf(every(5000), { awakeBecause: 'write' }));
    assert.match(text, /awake: it writes[^]*createScope\(\{ background: 'doze' \}\)/);
  });

  it('recommends nothing that broke the page, and prints no control character', async () => {
    const runs = [runOf(every(5000)), runOf([120_000], { name: '\x1b[2J\x9b' }, ['lost\x07'])];
    const text = await print(...runs);
    assert.match(text, /Problems under doze\n {2}lost\n\nVerdict: Something went wrong only[^<]*$/);
    assert.doesNotMatch(
      (text + formatJson(await compare(...runs))).replaceAll('\n', ''),
      /\p{Cc}/u,
    );
  });
});

describe('the original place of a timer', () => {
  const map = {
    version: 3,
    sources: ['../src/feed.js', '../node_modules/@a/b/lib/c.js'],
    names: [],
  };
  const asked = [];
  const script = (url, text, mapUrl?) => [
    url.split('?')[0],
    { url, mapUrl, text: Promise.resolve(text) },
  ];
  const scripts = new Map([
    script(`${PAGE}app.js?v=1`, '//# sourceMappingURL=app.map'),
    script(`${PAGE}header.js`, '', 'header.map'),
    script(`${PAGE}odd.js`, '//# sourceMappingURL=http://other.test/odd.map'),
    script(`${PAGE}plain.js`, 'f()'),
  ]);
  const locate = createLocator(scripts, async (url) => {
    asked.push(url);
    return JSON.stringify({ ...map, mappings: 'AAWA;ACAA' });
  });

  it('costs one request for each map, and none for a script', async () => {
    for (const name of ['app', 'app', 'header', 'plain', 'unknown'])
      await locate(`f@${PAGE}${name}.js:1:5`);
    assert.deepEqual(asked, [`${PAGE}app.map`, `${PAGE}header.map`]);
  });

  it('comes from the source map, with its package', async () => {
    assert.deepEqual(await locate(`f@${PAGE}app.js:1:5`), {
      where: 'src/feed.js:12',
      package: undefined,
    });
    assert.deepEqual(await locate(`f@${PAGE}app.js:2:5`), {
      where: '@a/b, c.js:12',
      package: '@a/b',
    });
  });

  it('is in the served file where the map is on another server, which is not asked', async () => {
    assert.equal((await locate(`f@${PAGE}odd.js:7:1`)).where, 'odd.js:7');
    assert.ok(asked.every((url) => url.startsWith(PAGE)));
  });
});
