/* For each package, a module body that uses its timers. `done` takes what it has seen. */
export const POPULAR = {
  lodash: `import _ from 'lodash'; _.debounce(done, 5)('ok');`,
  'lodash, minified': `import _ from 'lodash/lodash.min.js'; _.delay(done, 5, 'ok');`,
  underscore: `import { debounce } from 'underscore'; debounce(done, 5)('ok');`,
  'underscore, minified UMD': `import _ from 'underscore/underscore-umd-min.js'; _.defer(done, 'ok');`,
  jquery: `import $ from 'jquery'; $('<p>').delay(5).queue(() => done('ok'));`,
  gsap: `import gsap from 'gsap'; gsap.to({ x: 0 }, { x: 1, duration: 0.03, onComplete: () => done('ok') });`,
  animejs: `import { animate } from 'animejs'; animate({ x: 0 }, { x: 1, duration: 30, onComplete: () => done('ok') });`,
  'd3-timer': `import { timeout } from 'd3-timer'; timeout(() => done('ok'), 40);`,
  rxjs: `import { timer, animationFrameScheduler as frames } from 'rxjs'; timer(5, frames).subscribe(() => done('ok'));`,
  'react-dom': `import { createElement as h } from 'react'; import { createRoot } from 'react-dom/client';
    createRoot(document.createElement('p')).render(h('b', { ref: () => done('ok') }));`,
  scheduler: `import * as s from 'scheduler'; s.unstable_scheduleCallback(3, () => done('ok'), { delay: 5 });`,
  preact: `import { h, render } from 'preact'; import { useEffect } from 'preact/hooks';
    render(h(() => useEffect(() => void done('ok'))), document.createElement('p'));`,
  vue: `import { createApp, defineAsyncComponent as lazy } from 'vue';
    const app = createApp(lazy({ loader: () => new Promise(() => {}), timeout: 5 }));
    app.config.errorHandler = () => done('ok'); app.mount(document.createElement('p'));`,
  'zone.js': `import 'zone.js'; Zone.current.fork({ name: 'ok' }).run(() => setTimeout(() => done(Zone.current.name), 5));`,
  '@sentry/browser': `import * as Sentry from '@sentry/browser';
    Sentry.init({ dsn: 'http://key@127.0.0.1/1', transport: () => ({ send: async () => ({}), flush: async () => true }) });
    Sentry.flush(50).then(() => setTimeout(done, 5, 'ok'));`,
  '@sinonjs/fake-timers': `import { install } from '@sinonjs/fake-timers'; import _ from 'lodash';
    const clock = install(); _.delay(done, 1e6, 'ok'); clock.tick(1e6); clock.uninstall();`,
  '@testing-library/dom': `import { waitFor } from '@testing-library/dom';
    let tries = 0; waitFor(() => { if (++tries < 2) throw new Error(); }).then(() => done('ok'));`,
  '@tanstack/query-core': `import { QueryClient } from '@tanstack/query-core'; let tries = 0;
    new QueryClient().fetchQuery({ queryKey: [], retry: 1, retryDelay: 5, queryFn: async () => { if (++tries < 2) throw 1; return 'ok'; } }).then(done);`,
  'core-js': `import 'core-js/stable'; setImmediate(() => setTimeout(done, 5, 'ok'));`,
  setimmediate: `import 'setimmediate'; setImmediate(done, 'ok');`,
  requestidlecallback: `import idle from 'requestidlecallback'; idle.request(() => done('ok'), { timeout: 50 });`,
  raf: `import raf from 'raf'; raf.polyfill(); raf(() => requestAnimationFrame(() => done('ok')));`,
  'worker-timers': `import * as timers from 'worker-timers'; timers.setTimeout(() => done('ok'), 5);`,
  bluebird: `import Bluebird from 'bluebird'; Bluebird.delay(5, 'ok').then(done);`,
  async: `import { retry } from 'async'; let tries = 0; retry({ times: 2, interval: 5 }, (next) => next(++tries < 2 || null), () => done('ok'));`,
  axios: `import axios from 'axios'; axios.get(location.href, { adapter: 'fetch', timeout: 5000, onDownloadProgress() {} }).then(() => done('ok'));`,
  'throttle-debounce': `import { debounce } from 'throttle-debounce'; debounce(5, done)('ok');`,
  'p-debounce': `import debounce from 'p-debounce'; debounce(async () => 'ok', 5)().then(done);`,
  'fast-check': `import fc from 'fast-check';
    fc.check(fc.asyncProperty(fc.nat(), () => new Promise(() => {})), { timeout: 5, endOnFailure: true }).then(() => done('ok'));`,
  'pdf-lib, minified UMD': `import { PDFDocument } from 'pdf-lib/dist/pdf-lib.min.js';
    PDFDocument.create().then((pdf) => pdf.save({ objectsPerTick: 1 })).then(() => done('ok'));`,
};
