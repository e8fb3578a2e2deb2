import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { readMinified } from '../test-package/support/minified.js';
import { ROUNDS } from './settings.js';
import { median, printTable, serveScript, takeTurns, withBrowser } from './support.js';

const peer = (file) =>
  transformSync(readFileSync(new URL(import.meta.resolve(file))), { minify: true }).code;

const SOURCES = {
  setimmediate: peer('setimmediate'),
  'requestidlecallback-polyfill': peer('requestidlecallback-polyfill'),
  requestidlecallback: peer('requestidlecallback/index.js'),
  ours: readMinified('frame-timers-missing.min.js'),
};
const IDLE = ['requestidlecallback-polyfill', 'requestidlecallback', 'ours'];
const IMMEDIATE = ['setimmediate', 'ours'];

const medianMs = (samples) => median(samples).toFixed(0);
const eachRound = (samples) => samples.join(', ');
const forced = (samples) =>
  `${medianMs(samples.map(({ ms }) => ms))} (${samples.filter(({ didTimeout }) => didTimeout).length} of ${samples.length})`;

/** Each is a title, the call that the page makes, and how its samples are shown. */
const IDLE_WORKS = [
  ['Frames missed (idle share), 4 ms of script', ['idle', 'measure', 'scripted'], eachRound],
  ['The same, `element.animate()`', ['idle', 'measure', 'declared'], eachRound],
  ['Ms to a `timeout` of 100 on a busy page (`didTimeout`)', ['missing', 'timeout'], forced],
];
const IMMEDIATE_WORKS = [
  ['Ms for a burst of 20,000', ['missing', 'burst'], medianMs],
  ['Ms for a chain of 5,000', ['missing', 'chain'], medianMs],
];

const inPage = async (file, name, argument) =>
  (await import(`/bench/${file}-works.js`))[name](argument);

async function compare(browser, names, works) {
  const rows = [];
  for (const [title, call, show] of works) {
    const samples = await takeTurns(names, ROUNDS, async (name) => {
      await browser.openHtml(`<!doctype html>${serveScript(browser, SOURCES[name])}<body>`);
      return browser.evaluate(inPage, ...call);
    });
    rows.push([title, ...samples.map(show)]);
  }
  return rows;
}

export default async function missing(engines) {
  const size = (source) => gzipSync(source, { level: 9 }).length;
  printTable('Bytes, minified and gzipped', Object.keys(SOURCES), [
    Object.values(SOURCES).map(size),
  ]);
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const immediates = await compare(browser, IMMEDIATE, IMMEDIATE_WORKS);
      printTable(`Immediates in ${engine}`, ['Work', ...IMMEDIATE], immediates);
      // The other engines keep their own idle callbacks.
      if (engine !== 'webkit') return;
      const idle = await compare(browser, IDLE, IDLE_WORKS);
      printTable(`Idle callbacks in ${engine}`, ['Work', ...IDLE], idle);
    });
  }
}
