import { serveBuilds } from './builds.js';
import { heapInUse, median, openDevTools, printTable, withBrowser } from './support.js';

/** Runs in the page. Each pair is `[plain, scoped]`, in ms, measured in turn. */
async function compare() {
  const { time } = await import('/bench/workloads.js');
  const burst = (set) =>
    new Promise((resolve) => {
      let left = 10_000;
      for (let count = 0; count < 10_000; count++) set(() => --left || resolve());
    });
  function setAndClear(set) {
    const handles = Array.from({ length: 10_000 }, (_, index) => set(resolveNothing, 1e6 + index));
    handles.forEach((handle) => clearTimeout(handle));
  }
  async function wakeUps() {
    for (let count = 0; count < 2000; count++) await new Promise(setImmediate);
  }
  function resolveNothing() {}
  async function beside(setFar) {
    const handles = Array.from({ length: 10_000 }, () => setFar()(resolveNothing, 1e6));
    // The collector is still busy with what was just made.
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const ms = await time(wakeUps);
    handles.forEach((handle) => clearTimeout(handle));
    return ms;
  }

  const scoped = FrameTimers.createScope({ background: 'throttle' }).setTimeout;
  const works = [
    [setTimeout, scoped].map((set) => () => time(() => setAndClear(set))),
    [setTimeout, scoped].map((set) => () => time(() => burst(set))),
    [() => beside(() => setTimeout), () => beside(() => FrameTimers.createScope().setTimeout)],
  ];
  const samples = works.map(() => []);
  for (let round = 0; round < 16; round++) {
    for (const [index, sides] of works.entries()) {
      // Whichever goes second meets the garbage of the first, so they take turns at that too.
      const pair = [];
      for (const side of round % 2 === 0 ? [0, 1] : [1, 0]) pair[side] = await sides[side]();
      samples[index].push(pair);
    }
  }
  // The first rounds only warm up.
  return samples.map((pairs) => pairs.slice(2));
}

async function memory(browser, script) {
  const devTools = await openDevTools(browser);
  await browser.openHtml(`<!doctype html>${script}`);
  const open = (count) => {
    self.scopes = Array.from({ length: count }, () => FrameTimers.createScope());
    for (const scope of self.scopes) scope.setTimeout(() => {}, 1e6);
  };
  const close = () => self.scopes.splice(0).forEach((scope) => scope.dispose());
  const heap = [];
  for (const [step, count] of [[open, 1000], [close], [open, 10_000], [close]]) {
    await browser.evaluate(step, count ?? 0);
    heap.push(await heapInUse(devTools));
  }
  const row = [heap[2], heap[3]].map((bytes) => Math.round((bytes - heap[1]) / 1000));
  printTable("Kilobytes of Chromium's heap for 10,000 scopes", ['Open', 'Once disposed of'], [row]);
}

export default async function scopes(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const [script] = serveBuilds(browser);
      await browser.openHtml(`<!doctype html>${script}`);
      const results = await browser.evaluate(compare);
      rows.push([
        engine,
        ...results.map((pairs) =>
          median(pairs.map(([plain, scoped]) => scoped / plain)).toFixed(2),
        ),
      ]);
      if (engine === 'chromium') await memory(browser, script);
    });
  }
  printTable(
    'Time with scopes / without',
    ['Engine', 'Set and clear', 'Set and fire', 'A wake-up beside 10,000 scopes'],
    rows,
  );
}
