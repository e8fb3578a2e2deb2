import assert from 'node:assert/strict';
import { AuditFailure } from './failure.js';
import { formatHtml } from './html.js';
import { formatJson, formatText } from './print.js';
import { summarize } from './summary.js';
import { runTrials } from './trials.js';

const SHOWN = 210;
const END = 225;

const every = (period, until = END) =>
  Array.from({ length: Math.floor(until / period) + 1 }, (_, index) => index * period - 0.5);

/**
 * Audits a model of an app. For each run, `app` gets functions that add to it, with times in seconds.
 * `poll` gives whether the run holds that poll.
 */
async function audit(app, { given = {}, ownSettings = undefined, shownAt = SHOWN } = {}) {
  const tried = [];
  function makeRun(settings) {
    const run = {
      browser: 'Chromium 1',
      url: 'http://app.test/',
      steadyAt: 90_000,
      shownAt: shownAt * 1000,
      endAt: END * 1000,
      leeway: 15_000,
      settings,
      ownSettings,
      calls: [],
      events: [],
      wakeUps: [],
      report: { awake: [] },
      steadySources: [],
      cancelledSources: [],
    };
    const timerOf = (id) => id && { id, where: 'app.js:1' };
    function request(name, at, { status = 200, timer, ...rest } = {}) {
      const [method, pattern] = name.split(' ');
      const facts = { isRead: method === 'GET', subject: pattern, from: 'page', ...rest };
      const call = { method, pattern, at: at * 1000, request: run.calls.length, status };
      run.calls.push({ ...call, ...facts, timer: timerOf(timer) });
    }
    function poll(name, { times = every(5), timer = name, isHoldable = true, ...rest } = {}) {
      const isHeld = isHoldable && settings.requests?.[name.split(' ')[1]] === 'pause';
      for (const at of times.filter((at) => !isHeld || at < 11 || at > shownAt))
        request(name, at, { timer, ...rest });
      return isHeld;
    }
    const event = (kind, at, text = '', timer?) =>
      run.events.push({ kind, at: at * 1000, text, timer: timerOf(timer) });
    app({ poll, request, event, run, number: tried.length });
    run.calls.sort((a, b) => a.at - b.at);
    return run;
  }

  const outcome = await runTrials(makeRun({ background: 'native' }), given, async (requests) => {
    tried.push(Object.keys(requests ?? {}).join());
    return makeRun({ background: 'auto', ...ownSettings, ...given, ...(requests && { requests }) });
  });
  const summary = summarize(outcome);
  const text = formatText(summary, false);
  const json = JSON.parse(formatJson(outcome, summary));
  const words = text.replace(/\s+/g, ' ');
  return { ...json, tried, text, words, html: formatHtml(outcome, summary) };
}

const STATS = { '/stats': 'pause' };

describe("the audit's advice", () => {
  it('names a plain poll, has been tried, and is the last line', async () => {
    const { advice, tried, text, runs, words } = await audit(({ poll }) => poll('GET /stats'));
    assert.deepEqual([advice.requests, tried], [STATS, ['/stats']]);
    assert.match(
      text.split('\n').at(-1),
      /^<script src=\S+ data-requests="\/stats pause"><\/script>$/,
    );
    assert.deepEqual([runs[0].polls[0].rate, runs[1].polls[0].rate], [12, 0]);
    assert.match(words, /requests fell from 12 to 0 a minute.*In 3 min 30 s.*cannot see/);
  });

  for (const [reason, app] of [
    ['it ended by itself', ({ poll }) => poll('GET /a', { times: every(3, 135) })],
    [
      'it ended by itself',
      ({ poll }) => {
        poll('GET /a', { times: every(3, 60), subject: 'first' });
        poll('GET /a', { times: every(3).filter((at) => at > 60), subject: 'second' });
      },
    ],
    [
      'its timer played a sound',
      ({ poll, event }) => [poll('GET /a'), event('sound', 99, '', 'GET /a')],
    ],
    [
      'its timer also sent PUT /b',
      ({ poll, request }) => [poll('GET /a'), request('PUT /b', 99, { timer: 'GET /a' })],
    ],
    ['it would name PUT /a too', ({ poll }) => [poll('GET /a'), poll('PUT /a')]],
    ['it may be a write', ({ poll }) => poll('POST /a')],
    ['it may be a job', ({ poll }) => poll('GET /exports/*')],
    ['it looks like a heartbeat', ({ poll }) => poll('GET /keep-alive')],
    ['a frame makes it', ({ poll }) => poll('GET /a', { timer: null, from: 'frame' })],
  ]) {
    it(`leaves out, untried, a poll of which it says "${reason}"`, async () => {
      const { advice, tried, text } = await audit((page) => [app(page), page.poll('GET /stats')]);
      assert.deepEqual([advice.requests, tried], [STATS, ['/stats']]);
      assert.ok(text.includes(`: ${reason}`), text);
    });
  }

  it('leaves out a poll that did not sleep, and tries the rest again', async () => {
    const { advice, tried } = await audit(({ poll }) => [
      poll('GET /a', { isHoldable: false }),
      poll('GET /stats'),
    ]);
    assert.deepEqual([advice.requests, tried], [STATS, ['/a,/stats', '/stats']]);
  });

  for (const culprit of ['/a', '/b', '/c']) {
    it(`finds that ${culprit} keeps the session, and names the rest`, async () => {
      const paths = ['/a', '/b', '/c'];
      const { advice, failedRuns, runs } = await audit(({ poll, event }) => {
        if (paths.filter((path) => poll(`GET ${path}`)).includes(culprit))
          event('navigation', 210.1, '/login');
      });
      assert.deepEqual(
        Object.keys(advice.requests).sort(),
        paths.filter((path) => path !== culprit),
      );
      assert.match(
        failedRuns[0].problems[0],
        /\/login came only in this run.*Held then: GET \/a, /,
      );
      assert.deepEqual(runs[1].problems, []);
    });
  }

  it('is none where the session that a trial has ended is needed for the next', async () => {
    const { advice, runs, verdict } = await audit(({ poll, request, number }) => {
      if (number > 1) throw new AuditFailure('The runs began on different pages.');
      if (poll('GET /a')) request('GET /b', 100, { status: 401 });
    });
    assert.deepEqual([advice.requests, runs[1].problems.length], [{}, 1]);
    assert.match(verdict, /No further run could be made/);
  });

  it('keeps on pace a heartbeat that the browser slowed', async () => {
    const { advice, verdict } = await audit(({ poll, run }) => {
      const isSlowed = run.settings.requests?.['/ping'] !== 'throttle';
      poll('POST /ping', {
        times: every(5).filter((at) => !isSlowed || at < 60 || at % 60 > 55 || at > 209),
      });
    });
    assert.deepEqual(advice.requests, { '/ping': 'throttle' });
    assert.match(verdict, /the heartbeat of POST \/ping kept its pace/);
  });

  it('has a star for an id that only a second run has shown to be one', async () => {
    const { advice } = await audit(({ poll, run, number }) => {
      const times = every(5).filter(
        (at) => !run.settings.requests?.['/rooms/*'] || at < 11 || at > SHOWN,
      );
      poll(`GET /rooms/${['qzrtwp', 'kite', 'xkcdvb'][number]}`, { times });
    });
    assert.deepEqual(advice.requests, { '/rooms/*': 'pause' });
  });

  it('adds to what a page that has frame-timers names, after a run as it is configured', async () => {
    const { advice, tried, runs, text } = await audit(
      ({ poll }) => [poll('GET /a'), poll('GET /stats')],
      { ownSettings: { background: 'auto', requests: STATS } },
    );
    assert.deepEqual([advice.requests, tried], [{ ...STATS, '/a': 'pause' }, ['', '/stats,/a']]);
    assert.deepEqual(
      [runs[1].requests, text.split('\n').at(-1)],
      [12, 'data-requests="/stats pause, /a pause"'],
    );
  });

  it('is what --requests gives, once that has had no problem', async () => {
    const given = { requests: { '/a': 'pause' } };
    const app = ({ poll }) => [poll('POST /a'), poll('GET /stats')];
    const { advice, tried, runs } = await audit(app, { given });
    assert.deepEqual([advice, tried, runs[1].problems], [given, ['/a'], []]);
  });

  it('is none for a pattern of --requests that matches nothing', async () => {
    const given = { requests: { '/statz': 'pause' } };
    const { advice, verdict } = await audit(({ poll }) => poll('GET /stats'), { given });
    assert.deepEqual(advice.requests, {});
    assert.match(verdict, /"\/statz" matched no repeating request/);
  });

  it('is not lost to one failure of the server', async () => {
    const { advice, tried } = await audit(({ poll, request, number }) => {
      poll('GET /stats');
      request('POST /log', 99, { status: number === 1 ? 502 : 200 });
      request('POST /log', 100);
    });
    assert.deepEqual([advice.requests, tried.at(-1)], [STATS, '/stats']);
  });

  it('is not lost to an effect that only the first run happened to have', async () => {
    const { advice, tried, text } = await audit(({ poll, event, number }) => {
      poll('GET /stats');
      if (number === 0) event('title', 99, '(1) Inbox');
    });
    assert.deepEqual([advice.requests, tried], [STATS, ['/stats', '']]);
    assert.match(text, /nothing named had too\n +The title/);
  });

  for (const [title, signOut] of [
    [
      'a 401, as the page had before it signed in',
      ({ request }, at) => request('GET /b', at, { status: 401 }),
    ],
    ['a redirect', ({ request }, at) => request('GET /b', at, { status: 302 })],
    ['a route', ({ event }, at) => event('navigation', at, '/#/login')],
  ]) {
    it(`is none for a poll whose silence ends in ${title}`, async () => {
      const { advice } = await audit((page) => {
        signOut(page, -6);
        if (page.poll('GET /a')) signOut(page, 210.1);
      });
      assert.deepEqual(advice.requests, {});
    });
  }

  it('does not speed up a slowed poll for one 429', async () => {
    const { advice } = await audit(({ poll, request }) => {
      poll('GET /stats', { times: every(5).filter((at) => at < 60 || at % 60 > 55 || at > 209) });
      request('GET /stats', 30, { status: 429 });
    });
    assert.deepEqual(advice.requests, STATS);
  });

  it('is none under --policy, which tries none', async () => {
    const { advice, text } = await audit(({ poll }) => poll('GET /a'), {
      given: { background: 'doze' },
    });
    assert.deepEqual(advice.requests, {});
    assert.doesNotMatch(text, /<script/);
  });
});

describe('the problems of a second run', () => {
  const problemsOf = async (inFirst, inSecond) => {
    const app = (page) => [page.poll('GET /stats'), (page.number ? inSecond : inFirst)(page)];
    const { runs } = await audit(app, { given: { requests: STATS } });
    return runs.map(({ problems }) => problems.join(' '));
  };
  const nothing = () => {};
  const writes =
    (times, name = 'PUT /save') =>
    ({ request }) =>
      times.forEach((at) => request(name, at));
  const events =
    (kind, times, text?) =>
    ({ event }) =>
      times.forEach((at) => event(kind, at, text));
  const answer =
    (status) =>
    ({ request }) =>
      request('GET /b', 50, { status });

  for (const [title, inFirst, inSecond, expected] of [
    ['a write at about the same time', writes([10]), writes([12]), /^$/],
    [
      'a late write',
      writes([30]),
      writes([90]),
      /PUT \/save came 1 min late\. Held then: GET \/stats/,
    ],
    ['a write on return', writes([10]), writes([210.5]), /came only on return\.$/],
    ['a lost write', writes([10]), nothing, /never came/],
    ['a repeating write that stops', writes(every(10)), writes(every(10, 60)), /stopped while/],
    ['a repeating write that is slower', writes(every(10)), writes(every(60)), /^$/],
    ['writes with random ids', writes([10], 'PUT /n/qzrtwp'), writes([10], 'PUT /n/able'), /^$/],
    [
      'writes to other places',
      writes([10], 'PUT /n/save'),
      writes([10], 'PUT /n/ping'),
      /save never/,
    ],
    [
      'a late notification',
      events('notification', [135]),
      events('notification', [184]),
      /49 s late/,
    ],
    [
      'a title of its own',
      nothing,
      events('title', [100], 'Offline'),
      /"Offline" came only in this run/,
    ],
    ['a dialog of its own', nothing, events('dialog', [5], 'Bye'), /"Bye" came only in this run/],
    [
      'errors with random ids',
      events('error', [9], 'No a1-x7'),
      events('error', [9], 'No qzrtwp'),
      /^$/,
    ],
    [
      'another error',
      events('error', [9], 'No user'),
      events('error', [9], 'No room'),
      /"No room"/,
    ],
    ['an outage in both', events('close', [50], '/live'), events('close', [55], '/live'), /^$/],
    [
      'a socket that keeps closing',
      events('close', [50]),
      events('close', [50, 90, 130]),
      /3 times/,
    ],
    ['a server that fails in both', answer(502), answer(503), /^$/],
    ['a refusal beside a failure', answer(502), answer(401), /GET \/b was answered 401 after 50 s/],
    ['a failed after()', nothing, ({ run }) => (run.stepError = 'It failed.'), /^It failed/],
    ['no sign-out, which native timers had', events('navigation', [99], '/login'), nothing, /^$/],
    [
      'no navigation at the end of a job',
      events('navigation', [99], '/done'),
      nothing,
      /never came/,
    ],
  ]) {
    it(`for ${title} match ${expected}`, async () => {
      assert.match((await problemsOf(inFirst, inSecond))[1], expected);
    });
  }

  it('include a poll that did not go on after the return', async () => {
    const { advice, failedRuns } = await audit(({ poll, run }) =>
      poll('GET /turn', { times: run.settings.requests ? [...every(5, 15), 210.1] : every(5) }),
    );
    assert.deepEqual(advice.requests, {});
    assert.match(failedRuns[0].problems[0], /GET \/turn did not go on after the return/);
  });

  it('cannot be told if after() fails in both runs', async () => {
    await assert.rejects(
      audit(({ run }) => (run.stepError = 'It failed.')),
      /It did in both runs/,
    );
  });
});

describe("the audit's verdict", () => {
  it('takes a failure of the server on native timers for no gain', async () => {
    const { words } = await audit(
      ({ request, number }) => number || request('GET /a', 9, { status: 502 }),
    );
    assert.match(words, /Problems on native timers.*no gain showed/);
    assert.doesNotMatch(words, /<script/);
  });

  it('names the timer that kept a socket open', async () => {
    const { words } = await audit(({ event, number }) => {
      for (const at of every(10, number ? END : 60)) event('ping', at, '', 'ping');
      if (number === 0) event('close', 100, '/live');
    });
    assert.match(words, /the heartbeat of app\.js:1 kept its pace.*<script src=\S+><\/script>$/);
  });

  it('says that a short run is too short to tell', async () => {
    assert.match((await audit(() => {}, { shownAt: 110 })).verdict, /too short to tell/);
  });

  it("keeps the page's text as text, in a terminal and in the HTML", async () => {
    const attack = '"><img src=x>\x1b[2J';
    const { text, html } = await audit(({ poll, event, number }) => {
      poll('GET /stats');
      if (number) event('error', 5, attack);
    });
    assert.match(text, /<img src=x> \[2J/);
    assert.doesNotMatch(html, /<img|<script/);
    assert.match(html, /&#60;img/);
  });
});
