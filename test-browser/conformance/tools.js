// What the cases measure with. Nothing here goes through the functions under test, except where a
// function is passed in. Node imports this file too, to read the cases' names and expectations.

export const BUNDLE = '/dist/frame-timers.min.js';
export const MISSING = '/dist/frame-timers-missing.min.js';

/** While frames run, a timeout this long waits in our queue: its tolerance covers a frame. */
export const CARRIED_DELAY = 170;

const NAMES = `setTimeout clearTimeout setInterval clearInterval requestAnimationFrame
  cancelAnimationFrame requestIdleCallback cancelIdleCallback`.split(/\s+/);

/** Saved before the bundle loads. */
export const native = Object.fromEntries(NAMES.map((name) => [name, globalThis[name]]));
const { setTimeout: nativeTimeout, requestAnimationFrame: nativeFrame } = native;

export const now = () => performance.now();
export const wait = (ms) => new Promise((resolve) => nativeTimeout(resolve, ms));
export const nextFrame = () => new Promise((resolve) => nativeFrame(resolve));
export const range = (length) => Array.from({ length }, (_, index) => index);
export const gaps = (times) => times.slice(1).map((time, index) => time - times[index]);
export const isSorted = (values) => gaps(values).every((gap) => gap >= 0);

export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
}

/** `true`, or the figure that was out of range, so that a failure shows it. */
export function within(value, low, high) {
  return (value >= low && value <= high) || `${value} is outside ${low} to ${high}`;
}

/** For what a busy machine can spoil now and then, and a faulty timer would spoil every time. */
export function mostly(samples) {
  return within(samples.filter(Boolean).length, samples.length * 0.6, samples.length);
}

/** Takes `count` samples, one after another. */
export async function sample(count, take) {
  const samples = [];
  for (const index of range(count)) samples.push(await take(index));
  return samples;
}

export function block(ms) {
  const end = now() + ms;
  while (now() < end);
}

let channel;
const waitingForTask = [];

export function nextTask() {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waitingForTask.shift()();
  }
  return new Promise((resolve) => {
    waitingForTask.push(resolve);
    channel.port2.postMessage(0);
  });
}

let probe;

/** Calls back as late in the frame as script can run: after animation callbacks, before paint. */
export function beforePaint(callback) {
  probe ??= document.body.appendChild(document.createElement('hr'));
  const observer = new ResizeObserver(() => {
    observer.disconnect();
    callback();
  });
  observer.observe(probe);
}

/** Keeps frames running through `request` while `body` runs; `body` gets their timestamps. */
export async function withFrames(body, request = requestAnimationFrame) {
  const timestamps = [];
  let running = true;
  try {
    await new Promise((resolve) => {
      request(function onFrame(timestamp) {
        timestamps.push(timestamp);
        if (running) request(onFrame);
        resolve();
      });
    });
    await nextTask();
    return await body(timestamps);
  } finally {
    running = false;
    await nextFrame();
  }
}

/** For `beforeInstall`. */
export function countFrameRequests() {
  const requests = { count: 0 };
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (callback) => (requests.count++, request(callback));
  return requests;
}

export const withNativeFrames = (body) => withFrames(body, nativeFrame);

/**
 * Sets timeouts at what is, for their deadlines, one instant. If the thread loses its core between
 * two of the calls, they are cleared and set again before any could have run.
 */
export function setTogether(timeouts) {
  for (;;) {
    const start = now();
    const handles = timeouts.map(([callback, delay]) => setTimeout(callback, delay));
    if (now() - start < 1) return;
    handles.forEach((handle) => clearTimeout(handle));
  }
}

/** The indexes of `delays`, in the order in which timeouts with those delays fire. */
export function firingOrder(delays) {
  return new Promise((resolve) => {
    const order = [];
    const record = (index) => order.push(index) === delays.length && resolve(order);
    setTogether(delays.map((delay, index) => [() => record(index), delay]));
  });
}

/** Runs an interval for `count` ticks, and gives what `onTick` returned at each. */
export function ticks(delay, count, onTick = now) {
  return new Promise((resolve) => {
    const results = [];
    const handle = setInterval(() => {
      if (results.push(onTick(results.length)) < count) return;
      clearInterval(handle);
      resolve(results);
    }, delay);
  });
}

export function catchErrors() {
  const errors = [];
  const onError = (event) => {
    errors.push(event.error);
    event.preventDefault();
  };
  addEventListener('error', onError);
  return { errors, stop: () => removeEventListener('error', onError) };
}

/** The name of the error that `action` throws. */
export function thrownBy(action) {
  try {
    action();
    return 'nothing';
  } catch (error) {
    return error.name;
  }
}
