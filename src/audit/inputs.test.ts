import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findBrowser } from './find-browser.js';
import { readFlags } from './flags.js';
import { checkWritable, loadStorageState } from './inputs.js';
import { isTooShort, planSchedule } from './schedule.js';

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

  it('take requests as the attribute does', () => {
    const { settings } = readFlags(['audit', 'a.test', '--requests', '/a Pause; /q#B: doze']);
    assert.deepEqual(settings.requests, { '/a': 'pause', '/q#B': 'doze' });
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
    ['audit http://a.test --requests /a', /--requests: the policy of "\/a" must be/],
    ['audit http://a.test --requests ,', /--requests must be like/],
    ['audit http://a.test --policy pause --requests /a', /applies under auto and doze/],
    ['audit http://a.test --max-wake-ups -1', /must be a number >= 0/],
  ]) {
    it(`are refused: ${line}`, () => assert.throws(() => read(line), message));
  }
});

describe("the audit's steady state", () => {
  const plan = (line = '', own?) => {
    const schedule = planSchedule(readFlags(`audit a.test ${line}`.trim().split(' ')), own);
    return [schedule.steadyAt / 1000, schedule.shownAt / 1000, isTooShort(schedule)];
  };

  for (const [behaviour, line, expected] of [
    ['is two whole periods by default', '', [90, 210, false]],
    ['holds a wake-up, however short a time is asked for', '--hidden 1s', [90, 150, false]],
    ["starts after the browser's own throttling", '--grace 0 --wake-every 2s', [12, 16, true]],
    [
      'is a whole minute for a budget',
      '--grace 5s --wake-every 10s --max-wake-ups 2',
      [12, 72, true],
    ],
  ]) {
    it(behaviour, () => assert.deepEqual(plan(line), expected));
  }

  it("is not shortened by the page's own settings", () => {
    assert.deepEqual(plan('', { grace: 0, wakeEvery: 10_000 }), [90, 210, false]);
  });
});

describe("the audit's files", () => {
  const { HOME, PATH } = process.env;
  let directory;
  beforeEach(() => (directory = mkdtempSync(path.join(tmpdir(), 'audit-inputs-'))));
  afterEach(() => {
    Object.assign(process.env, { HOME, PATH });
    rmSync(directory, { recursive: true });
  });

  function write(name, content = '') {
    const file = path.join(directory, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { mode: 0o755 });
    return file;
  }

  const cookie = { name: 'session', value: 'secret', domain: 'a.test', path: '/' };
  for (const encoding of ['utf8', 'utf16le']) {
    it(`may have a byte order mark, in ${encoding}`, async () => {
      const text = `\ufeff${JSON.stringify({ cookies: [cookie] })}`;
      const state = await loadStorageState(write('state.json', Buffer.from(text, encoding)));
      assert.deepEqual(state, { cookies: [cookie], origins: [] });
    });
  }

  for (const [state, message] of [
    [{ cookies: [{ ...cookie, domain: undefined }] }, /has no domain for the cookie session\.$/],
    [{ cookies: [null] }, /has no name for the cookie 1\.$/],
    [[cookie], /is not the JSON of/],
  ]) {
    it(`are refused with their fault: ${message.source}`, async () => {
      await assert.rejects(loadStorageState(write('state.json', JSON.stringify(state))), message);
    });
  }

  it('are known to be writable before the first run', async () => {
    await assert.rejects(checkWritable(path.join(directory, 'none/a.html')), /ENOENT/);
    await assert.rejects(checkWritable(directory), /is a folder/);
    await checkWritable(path.join(directory, 'a.html'));
  });

  it("include Edge in a Mac user's own Applications, found or named as its folder", () => {
    const app = 'Applications/Microsoft Edge.app';
    const executablePath = write(`${app}/Contents/MacOS/Microsoft Edge`);
    Object.assign(process.env, { HOME: directory, PATH: '' });
    const driver = { chromium: { executablePath: () => '' } };
    const choices = [
      path.join(directory, app),
      ...(process.platform === 'linux' ? ['chrome'] : []),
    ];
    for (const choice of choices)
      assert.deepEqual(findBrowser(choice, driver), { engine: 'chromium', executablePath });
  });
});
