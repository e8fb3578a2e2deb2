import { BUNDLE, printTable, servePeer, withBrowser } from './support.js';

const CONTENDERS = {
  native: () => '',
  requestidlecallback: (browser) =>
    '<script>delete self.requestIdleCallback; delete self.cancelIdleCallback</script>' +
    servePeer(browser, 'requestidlecallback/index.js'),
  ours: () => BUNDLE,
};

const ANIMATIONS = {
  scripted: 'a script of 4 ms a frame',
  declared: '`element.animate()` of a width',
};

const measure = async (name) => (await import('/bench/idle-works.js')).measure(name);

export default async function idle(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      for (const [name, title] of Object.entries(ANIMATIONS)) {
        const row = [engine, title];
        for (const scriptFor of Object.values(CONTENDERS)) {
          await browser.openHtml(`<!doctype html>${scriptFor(browser)}<body>`);
          row.push(await browser.evaluate(measure, name));
        }
        rows.push(row);
      }
    });
  }
  const title = 'Frames missed while 300 are drawn (share of time given to idle work)';
  printTable(title, ['Engine', 'Animation', ...Object.keys(CONTENDERS)], rows);
}
