import assert from 'node:assert/strict';
import { captureConsole } from '../test-support/page.js';
import { readAttributes } from './attributes.js';

describe('script attributes', () => {
  it('ignore letter case and outer spaces, but a URL keeps its case', () => {
    const dataset = {
      background: ' Run ',
      sleepThreshold: ' 0',
      globals: 'MISSING',
      workerUrl: ' /JS/Clock.js ',
      cfasync: 'false',
    };
    assert.deepEqual(readAttributes(dataset), {
      background: 'run',
      sleepThreshold: 0,
      globals: 'missing',
      workerUrl: '/JS/Clock.js',
    });
  });

  it('read data-dev as people write it', () => {
    for (const dev of ['', 'true', 'ON', 'Yes', '1'])
      assert.equal(readAttributes({ dev }).dev, true);
    for (const dev of ['False', 'off', 'no', '0']) assert.equal(readAttributes({ dev }).dev, false);
  });

  for (const [name, value, spellings] of [
    ['sleepThreshold', 500, ['500', '500ms', '500 ms', ' 500 MS ', '500msec', '500 millis']],
    ['sleepThreshold', 500, ['500 milliseconds', '+500', '500.', '5e2', '.5s', '0.5 s', '0,5s']],
    ['sleepThreshold', 30_000, ['30s', '30 S', '30sec', '30 secs', '30 Seconds', '0.5min']],
    ['sleepThreshold', 60_000, ['1m', '1 min', '1 mins', '1 minute', '60\u00a0s']],
    ['sleepThreshold', 7_200_000, ['2h', '2 hr', '2hrs', '2 hours']],
    ['sleepThreshold', 0, ['0', '0ms', '0 s']],
    ['sleepThreshold', 'auto', ['auto', ' AUTO ']],
    ['tolerance', 0.1, ['0.1', '.1', '0,1', '1e-1', '10%', '10 %', '10.0%', '10 Percent']],
    ['tolerance', 0, ['0', '0%']],
    ['tolerance', 1, ['1', '100%']],
  ]) {
    it(`read ${spellings.join(' | ')} as a ${name} of ${value}`, () => {
      for (const text of spellings)
        assert.deepEqual(readAttributes({ [name]: text }), { [name]: value }, text);
    });
  }

  for (const [name, attribute, text] of [
    ['sleepThreshold', 'data-sleep-threshold', '10%'],
    ['sleepThreshold', 'data-sleep-threshold', '5 frames'],
    ['sleepThreshold', 'data-sleep-threshold', 'ms'],
    ['sleepThreshold', 'data-sleep-threshold', '1e999'],
    ['tolerance', 'data-tolerance', ''],
    ['tolerance', 'data-tolerance', '10'],
    ['tolerance', 'data-tolerance', '101%'],
    ['tolerance', 'data-tolerance', '-5%'],
    ['tolerance', 'data-tolerance', '1ms'],
    ['background', 'data-background', 'stop'],
    ['sleepThreshold', 'data-sleep-threshold', ''],
    ['sleepThreshold', 'data-sleep-threshold', '-1'],
    ['sleepThreshold', 'data-sleep-threshold', '1,000'],
    ['dev', 'data-dev', 'maybe'],
  ]) {
    it(`report ${attribute}="${text}" and keep the others`, async () => {
      let options;
      const errors = await captureConsole('error', () => {
        options = readAttributes({ [name]: text, globals: 'all' });
      });
      assert.deepEqual(options, { globals: 'all' });
      assert.match(errors.join(), new RegExp(`${attribute} must be .+, not "${text}"`));
    });
  }
});
