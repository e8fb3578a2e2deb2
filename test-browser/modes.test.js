/* global it, sound, thing, awake, ticks, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { serveSilentFile } from './support/silence.js';
import { waitUntil } from './support/wait.js';

/** Each runs in a click, and resolves to what the test may later end. */
const STARTS = {
  async detachedSound() {
    const audio = new Audio(sound);
    await audio.play();
    return audio;
  },
  autoplayInShadowTree() {
    const root = document.body
      .appendChild(document.createElement('div'))
      .attachShadow({ mode: 'open' });
    root.innerHTML = `<audio autoplay src="${sound}"></audio>`;
    return new Promise((resolve) => (root.firstChild.onplaying = resolve));
  },
  async mutedVideo() {
    const video = document.body.appendChild(document.createElement('video'));
    await Object.assign(video, { src: sound, muted: true }).play();
    return video;
  },
  async audioContext() {
    const context = new AudioContext();
    await context.resume();
    return context;
  },
  async microphone() {
    return (await navigator.mediaDevices.getUserMedia({ audio: true })).getTracks()[0];
  },
  async pictureInPicture() {
    const canvas = document.createElement('canvas');
    const video = document.body.appendChild(document.createElement('video'));
    Object.assign(video, { srcObject: canvas.captureStream(), muted: true });
    canvas.getContext('2d').fillRect(0, 0, 9, 9);
    await video.play();
    await video.requestPictureInPicture();
  },
  async dataChannel() {
    const [caller, callee] = [new RTCPeerConnection(), new RTCPeerConnection()];
    caller.onicecandidate = ({ candidate }) => candidate && callee.addIceCandidate(candidate);
    callee.onicecandidate = ({ candidate }) => candidate && caller.addIceCandidate(candidate);
    caller.createDataChannel('chat');
    await caller.setLocalDescription();
    await callee.setRemoteDescription(caller.localDescription);
    await callee.setLocalDescription();
    await caller.setRemoteDescription(callee.localDescription);
    return [caller, callee];
  },
  lock: () =>
    new Promise((started) => {
      navigator.locks.request('work', () => new Promise((release) => started({ release })));
    }),
  detachedAutoplay() {
    const audio = Object.assign(new Audio(sound), { autoplay: true });
    return new Promise((resolve) => (audio.onplaying = () => resolve(audio)));
  },
  popUp: () => open('about:blank'),
  closedPopUp: () => open('about:blank').close(),
  ownFrame() {
    document.body.append(Object.assign(document.createElement('iframe'), { name: 'inner' }));
    open('about:blank', 'inner');
  },
};

inEachEngine('background modes under pause', function (browser) {
  this.timeout(40_000);
  const until = (what, check, ...args) => waitUntil(() => browser.evaluate(check, ...args), what);

  async function startAndHide(start, attributes = '') {
    const source = String(start);
    const call =
      source.includes(`${start.name}(`) && !source.startsWith('function')
        ? `({ ${source} }).${start.name}()`
        : `(${source})()`;
    await browser.openHtml(
      pageWith(
        script(BUNDLE, `${PAUSE} ${attributes}`),
        `<button>Start</button><script>
          self.sound = '${serveSilentFile(browser, 60)}';
          self.ticks = 0;
          setInterval(() => document.hidden && ticks++, 200);
          FrameTimers.getRuntime().trace((event) => (self.awake = event.awake));
          document.querySelector('button').onclick = async () => {
            self.thing = await ${call};
            self.hasStarted = true;
          };
        </script>`,
      ),
    );
    await browser.click('button');
    await until('the start', () => self.hasStarted);
    // A driven Chromium sends no event when a new window hides the page.
    await browser.show();
    await browser.hide();
  }

  async function assertAwakeFor(reason) {
    const from = await browser.evaluate(() => ticks);
    await until('two ticks', (from) => ticks >= from + 2, from);
    assert.deepEqual(await browser.evaluate(() => awake), [reason]);
  }

  async function assertAsleep() {
    const seen = await browser.evaluate(async () => {
      const from = ticks;
      await nativeSleep(1100);
      return [ticks - from, awake];
    });
    assert.deepEqual(seen, [0, []]);
  }

  async function assertFallsAsleepAfter(end) {
    await browser.evaluate(end);
    assert.equal(await browser.evaluate(() => awake.length), 1, 'It lingers.');
    await until('sleep', () => awake.length === 0);
    await assertAsleep();
  }

  it('leave the functions that they watch as they were, and uninstall puts them back', async () => {
    const READ = `<script>
      const read = () => [open, Audio, HTMLMediaElement.prototype.play, self.AudioContext, self.AudioContext?.prototype.constructor];
      const before = read();
    </script>`;
    const CHECK = `<script>
      const outline = (list) => list.map((fn) => fn && [fn.name, fn.length, isNative(fn)]).join();
      class Player extends Audio {}
      log.push(open !== before[0], outline(read()) === outline(before), new Player() instanceof Player);
      log.push(new Audio() instanceof before[1], self.AudioContext?.prototype.constructor === self.AudioContext);
      HTMLMediaElement.prototype.play.call({}).catch((error) => log.push(error.name));
      FrameTimers.uninstall();
      log.push(read().every((fn, index) => fn === before[index]));
    </script>`;
    await browser.openHtml(pageWith(READ, script(BUNDLE, PAUSE), CHECK));
    const seen = await browser.evaluate(() => [self.errors, self.log]);
    assert.deepEqual(seen, [[], [...Array(6).fill(true), 'TypeError']]);
  });

  it('keep nothing awake for a target that is a frame of the page', async () => {
    await startAndHide(STARTS.ownFrame);
    await assertAsleep();
  });

  it('keep a page awake while a window that it opened is open', async () => {
    await startAndHide(STARTS.popUp);
    await assertAwakeFor('window');
    await assertFallsAsleepAfter(() => thing.close());
  });

  it('keep nothing awake for a window that was closed before', async () => {
    await startAndHide(STARTS.closedPopUp);
    await assertAsleep();
  });

  it('keep a page awake while it holds a Web Lock, and no longer', async () => {
    await startAndHide(STARTS.lock);
    await assertAwakeFor('lock');
    await browser.evaluate(async () => {
      thing.release();
      await navigator.locks.request('work', () => {});
    });
    await assertAsleep();
  });

  it("leave a lock's result and errors as they are, and count no lock of a poll", async () => {
    await startAndHide(function holdPollLock() {
      navigator.locks.request('frame-timers/poll 1 a', () => new Promise(Object));
    });
    await assertAsleep();
    const seen = await browser.evaluate(async () => {
      const { locks } = navigator;
      const outcome = (request) => request.catch((error) => error.name);
      return [
        await locks.request('a', { mode: 'shared' }, ({ mode }) => mode),
        await locks.request('frame-timers/poll 1 a', { ifAvailable: true }, (lock) => lock),
        await outcome(locks.request('a', () => [].at.call(null))),
        await outcome(locks.request('a', 'no function')),
      ];
    });
    assert.deepEqual(seen, ['shared', null, 'TypeError', 'TypeError']);
  });

  // WebKitGTK is built without WebRTC.
  if (browser.name !== 'webkit') {
    it('keep a page awake while it has a WebRTC connection', async () => {
      await startAndHide(STARTS.dataChannel);
      await assertAwakeFor('WebRTC');
      await assertFallsAsleepAfter(() => thing.forEach((connection) => connection.close()));
    });
  }

  // Only Chromium needs no sound card, and fakes devices.
  if (browser.name !== 'chromium') return;

  for (const [what, start, reason, end] of [
    ['an element outside the document plays', STARTS.detachedSound, 'sound', () => thing.pause()],
    ['an element outside the document plays by itself', STARTS.detachedAutoplay, 'sound'],
    ['an element in a shadow tree plays by itself', STARTS.autoplayInShadowTree, 'sound'],
    ['an AudioContext runs', STARTS.audioContext, 'sound', () => thing.suspend()],
    ["the microphone's track is live", STARTS.microphone, 'capture', () => thing.stop()],
    ['a muted video is in picture-in-picture', STARTS.pictureInPicture, 'picture-in-picture'],
  ]) {
    it(`keep a page awake while ${what}`, async () => {
      await startAndHide(start);
      await assertAwakeFor(reason);
      if (end) await assertFallsAsleepAfter(end);
    });
  }

  it('keep nothing awake for a muted video, until it is unmuted', async () => {
    await startAndHide(STARTS.mutedVideo);
    await assertAsleep();
    await browser.evaluate(() => void ((thing.muted = false), thing.play()));
    await assertAwakeFor('sound');
  });

  it('keep no sound alive once it has ended', async () => {
    const page = await browser.playwrightPage();
    await page.goto(
      browser.origin + browser.serve(pageWith(script(BUNDLE, PAUSE), '<button>Go</button>')),
    );
    await page.click('button');
    await page.evaluate(
      async (url) => {
        setTimeout(() => {}, 60_000);
        self.references = await Promise.all(
          Array.from({ length: 20 }, async () => {
            const audio = new Audio(url);
            await audio.play();
            audio.pause();
            return new WeakRef(audio);
          }),
        );
      },
      serveSilentFile(browser, 1),
    );
    const isCollected = async () => {
      await page.requestGC();
      return page.evaluate(() => self.references.every((reference) => !reference.deref()));
    };
    await waitUntil(isCollected, 'the elements to be collected');
  });

  it('are turned off by data-background-modes="none"', async () => {
    await startAndHide(STARTS.detachedSound, 'data-background-modes="none"');
    await assertAsleep();
  });
});
