/* global it, log, note, errors, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, logWith, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const OURS = script(BUNDLE) + script('/dist/frame-timers-scheduler.min.js', 'data-globals="all"');

/* These run in a page with two frames. */

function postEverywhere() {
  const schedulers = [self, frames[0], frames[1]].map(({ scheduler }) => scheduler);
  const priorities = { b: 'background', v: 'user-visible', u: 'user-blocking' };
  const post = ([letter, frame]) =>
    schedulers[frame].postTask(note(letter + frame), { priority: priorities[letter] });
  return Promise.all(['b0', 'v2', 'v0', 'u1', 'b2', 'v1', 'u0', 'b1', 'u2'].map(post));
}

function changeAndAbort() {
  const inner = frames[0].scheduler;
  const raised = new frames[0].TaskController({ priority: 'background' });
  const aborted = new frames[0].TaskController({ priority: 'user-blocking' });
  const tasks = [
    scheduler.postTask(() => (log.push('first'), raised.setPriority('user-blocking'))),
    scheduler.postTask(note('last')),
    inner.postTask(note('raised'), { signal: raised.signal }),
    inner.postTask(note('aborted'), { signal: aborted.signal }).catch(note('rejected')),
  ];
  aborted.abort();
  return Promise.all(tasks);
}

function yieldInFrame() {
  const inner = frames[0].scheduler;
  async function job() {
    for (const step of 'abc') {
      log.push(step);
      await inner.yield();
    }
    log.push('done');
  }
  return Promise.all([
    scheduler.postTask(note('page')),
    inner.postTask(job, { priority: 'user-blocking' }),
  ]);
}

function yieldToOtherFrame() {
  const blocking = { priority: 'user-blocking' };
  return Promise.all([
    scheduler.postTask(() => frames[0].scheduler.yield().then(note('continuation')), blocking),
    scheduler.postTask(note('blocking'), blocking),
  ]);
}

async function throwInFrame() {
  const fail = () => Promise.reject(new Error('thrown'));
  const last = scheduler.postTask(note('page'));
  await frames[0].scheduler
    .postTask(fail, { priority: 'user-blocking' })
    .catch(({ message }) => log.push(message));
  await last;
}

async function removeFrame() {
  frames[0].scheduler.postTask(note('removed'), { priority: 'user-blocking' });
  document.querySelector('iframe').remove();
  await scheduler.postTask(note('page'), { priority: 'background' });
  await nativeSleep(50);
}

async function navigateFrame() {
  const frame = document.querySelector('iframe');
  const inner = frame.contentWindow.scheduler;
  let hasLeft = false;
  frame.contentWindow.onpagehide = () => {
    log.push('posted');
    inner.postTask(() => hasLeft && log.push('old page'), { priority: 'user-blocking' });
  };
  await new Promise((onload) => Object.assign(frame, { onload, src: `${frame.src}?next` }));
  hasLeft = true;
  await scheduler.postTask(note('page'), { priority: 'background' });
}

const CASES = [
  ['run by priority, and then by age', postEverywhere, 'u1 u0 u2 v2 v0 v1 b0 b2 b1'],
  ['follow a change of priority and an abort', changeAndAbort, 'rejected first raised last'],
  ["keep a job's priority through its yields", yieldInFrame, 'a b c done page'],
  ["hand no priority to another frame's yield", yieldToOtherFrame, 'blocking continuation'],
  ['reject only the promise of the one that fails', throwInFrame, 'thrown page'],
  ['neither run nor wait for those of a frame that is removed', removeFrame, 'page'],
  ['neither run nor wait for those of a page that a frame has left', navigateFrame, 'posted page'],
];

inEachEngine('the prioritized tasks of several frames', (browser) => {
  const iframe = (origin, ...parts) =>
    `<iframe src="${origin}${browser.serve(pageWith(...parts))}"></iframe>`;

  for (const [title, run, expected] of CASES) {
    it(title, async () => {
      const sides = browser.name === 'webkit' ? { ours: OURS } : { native: '', ours: OURS };
      for (const [side, scripts] of Object.entries(sides)) {
        const loaded = `<script>onload = note('loaded')</script>`;
        await browser.openHtml(pageWith(scripts, loaded, iframe('', scripts), iframe('', scripts)));
        await logWith(browser, 'loaded');
        await browser.evaluate(() => void log.pop());
        await browser.evaluate(run);
        const seen = await browser.evaluate(() => [...log, ...errors].join(' '));
        assert.deepEqual({ side, seen }, { side, seen: expected });
      }
    });
  }

  it('leave a frame of another origin to order its own', async () => {
    async function postAndTell() {
      const post = (priority) => scheduler.postTask(note(priority), { priority });
      await Promise.allSettled([post('background'), post('user-blocking')]);
      parent.postMessage([...log, 'end'], '*');
    }
    await browser.openHtml(
      pageWith(
        OURS,
        '<script>onmessage = ({ data }) => log.push(...data)</script>',
        iframe(browser.otherOrigin, OURS, `<script>(${postAndTell})()</script>`),
      ),
    );
    assert.deepEqual(await logWith(browser, 'end'), ['user-blocking', 'background', 'end']);
  });
});
