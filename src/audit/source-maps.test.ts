import assert from 'node:assert/strict';
import { createLocator } from './source-maps.js';

const PAGE = 'http://app.test/';

describe('the original place of a timer', () => {
  const mapOf = (source) =>
    JSON.stringify({
      version: 3,
      sources: [source, '../node_modules/@a/b/lib/c.js'],
      names: [],
      mappings: 'AAWA;ACAA',
    });
  const evalMap = `data:application/json;base64,${btoa(mapOf('webpack://app/./src/clock.js'))}`;
  const evalName = 'webpack-internal:///./src/clock.js';
  const scripts = new Map(
    [
      ['load.php?m=a', '//# sourceMappingURL=a.map'],
      ['load.php?m=b', '//# sourceMappingURL=b.map'],
      ['header.js', '', 'header.map'],
      ['odd.js', '//# sourceMappingURL=http://other.test/odd.map'],
      [
        'main.js',
        String.raw`eval("f()\n//# sourceMappingURL=${evalMap}\n//# sourceURL=${evalName}\n");`,
      ],
    ].map(([name, text, mapUrl]) => [
      PAGE + name,
      { url: PAGE + name, mapUrl, text: Promise.resolve(text) },
    ]),
  );
  let asked, locate;
  beforeEach(() => {
    asked = [];
    locate = createLocator(scripts, async (url) => {
      asked.push(url);
      return mapOf(`../src/${/(\w+)\.map/.exec(url)[1]}.js`);
    });
  });

  for (const [frame, place] of [
    [`${PAGE}load.php?m=a:1:5`, 'src/a.js:12'],
    [`${PAGE}load.php?m=b:1:5`, 'src/b.js:12'],
    [`${PAGE}header.js:2:5`, '@a/b, c.js:12'],
    [`${evalName}:1:5`, 'src/clock.js:12'],
    [`${PAGE}reset/k3j9x1;jsessionid=A1?b=c:4:1`, 'reset/*:4'],
  ]) {
    it(`at ${frame} is ${place}`, async () => assert.equal(await locate(`f@${frame}`), place));
  }

  it('costs one request for each map, and none for a script or to another server', async () => {
    for (const name of ['header.js:1', 'header.js:2', 'main.js:1', 'odd.js:7', 'unknown.js:1'])
      await locate(`f@${PAGE}${name}:5`);
    assert.deepEqual(asked, [`${PAGE}header.map`]);
  });
});
