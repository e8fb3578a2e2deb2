/* Serves a copy of the web-platform-tests, with our scripts put first in each page and worker. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './root.js';
import { startServer } from './static-server.js';

const HTML = 'text/html; charset=utf-8';
const SCRIPT = 'text/javascript; charset=utf-8';
const HARNESS = '/resources/testharness.js';
const REPORT = '/resources/testharnessreport.js';
const OUR_SCRIPTS = ['frame-timers.min.js', 'frame-timers-scheduler.min.js'];

/** The harness calls this hook in every test page. */
const KEEP_RESULTS = `
  setup({ output: false });
  add_completion_callback((tests, harness) => {
    const failures = tests.filter(({ status }) => status !== 0).map(({ name, message }) => ({ name, message }));
    if (harness.status !== 0) failures.push({ name: 'The harness', message: harness.message ?? 'timeout' });
    self.results = { passed: tests.filter(({ status }) => status === 0).map(({ name }) => name), failures };
  });`;

const toTag = (url) => `<script src="${url}" data-globals="all"></script>`;

/** Runs in the page. A frame that a test makes gets the page's copy of our scripts when first used. */
function shareWithFrames(sources) {
  const { get } = Object.getOwnPropertyDescriptor(HTMLIFrameElement.prototype, 'contentWindow');
  Object.defineProperty(HTMLIFrameElement.prototype, 'contentWindow', {
    get() {
      const document = this.contentDocument;
      for (const text of document && !document.defaultView.FrameTimers ? sources : []) {
        const script = Object.assign(document.createElement('script'), { text });
        script.dataset.globals = 'all';
        document.documentElement.append(script);
      }
      return get.call(this);
    },
  });
}

/** These need the suite's own server or driver, or a person. */
const needsMore = (file, source) =>
  file.includes('-manual.') || /testdriver\.js|idlharness|\{\{|get-host-info/.test(source);

function listFiles(root, folder) {
  return readdirSync(path.join(root, folder), { recursive: true })
    .filter((file) => /\.(html|any\.js|window\.js)$/.test(file))
    .map((file) => `/${folder}/${file.replaceAll(path.sep, '/')}`)
    .sort();
}

/** Resolves to the server, with the paths of its test `pages`. */
export async function startWptSite(root, folders, { withOurs }) {
  const routes = new Map([[REPORT, { type: SCRIPT, body: KEEP_RESULTS }]]);
  const ours = withOurs ? OUR_SCRIPTS.map((name) => `/${name}`) : [];
  for (const url of ours) {
    routes.set(url, { type: SCRIPT, body: readFileSync(path.join(ROOT, 'dist', url)) });
  }
  const sources = JSON.stringify(ours.map((url) => String(routes.get(url).body)));
  routes.set('/frames.js', { type: SCRIPT, body: `(${shareWithFrames})(${sources})` });
  const tags = (withOurs ? [...ours, '/frames.js'] : []).map(toTag).join('');
  const pages = [];

  function addPage(url, html, isTest = true) {
    routes.set(url, { type: HTML, body: `<!doctype html>${tags}${html}` });
    if (isTest) pages.push(url);
  }

  function addScriptTest(url, source) {
    const helpers = [...source.matchAll(/^\/\/ META: script=(.+)$/gm)].map(([, file]) => file);
    const harness = [HARNESS, REPORT].map(toTag).join('');
    addPage(`${url}.html`, `${harness}<body>${[...helpers, url].map(toTag).join('')}`);
    if (!url.endsWith('.any.js')) return;
    // A worker's script has no attributes, so the engine's own scheduler is hidden from it.
    const hide = `for (const name of ['scheduler', 'TaskController', 'TaskSignal', 'TaskPriorityChangeEvent'])
      for (let owner = self; owner !== null; owner = Object.getPrototypeOf(owner)) delete owner[name];`;
    const imports = JSON.stringify([...ours, HARNESS, ...helpers, url]);
    const body = `${withOurs ? hide : ''} importScripts(...${imports}); done();`;
    routes.set(`${url}.worker.js`, { type: SCRIPT, body });
    const start = `<script>fetch_tests_from_worker(new Worker('${url}.worker.js'))</script>`;
    addPage(`${url}.worker.html`, harness + start);
  }

  for (const url of folders.flatMap((folder) => listFiles(root, folder))) {
    const source = readFileSync(path.join(root, url), 'utf8');
    if (needsMore(url, source)) continue;
    if (url.endsWith('.js')) addScriptTest(url, source);
    else addPage(url, source, source.includes(REPORT) && !url.includes('/resources/'));
  }
  return { ...(await startServer({ root, routes })), pages };
}
