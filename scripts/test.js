import { stripVTControlCharacters } from 'node:util';
import { installDependencies } from './lib/install-dependencies.js';
import { run } from './lib/run.js';

const failedSteps = [];
/** What Mocha said of each failure. It is shown again at the end, where a cut log still has it. */
const failureReports = [];
const total = { passed: 0, failed: 0 };

/** A step that fails counts as one failure at least, even if it crashed before any test ran. */
function record(step, ok, { passed = 0, failed = 0 } = {}) {
  total.passed += passed;
  total.failed += ok ? failed : Math.max(failed, 1);
  if (!ok) failedSteps.push(step);
  return ok;
}

async function setUp(step, action) {
  try {
    await action();
    return true;
  } catch (error) {
    console.error(error.message);
    return record(step, false);
  }
}

function runScript(script, options) {
  console.log(`\n> ${script} ${options?.env?.ENGINES ?? ''}`);
  return run('npm', ['run', '--silent', script, '--', ...(options?.args ?? [])], options);
}

async function check(script) {
  const { ok } = await runScript(script);
  return record(script, ok, { passed: ok ? 1 : 0 });
}

const SUMMARY = /^ {2}(\d+) passing.*\n(?: {2}\d+ pending\n)?(?: {2}(\d+) failing\n([^]*))?/m;

async function suite(script, options) {
  const { ok, output } = await runScript(script, { capture: true, ...options });
  const summary = SUMMARY.exec(stripVTControlCharacters(output));
  const [, passed = 0, failed = 0, report] = summary ?? [];
  if (report !== undefined) failureReports.push(report.trimEnd());
  record(script, ok && summary !== null, { passed: Number(passed), failed: Number(failed) });
}

async function installBrowsers() {
  // Imported late, because it needs Playwright, which a fresh clone does not have yet.
  const browsers = await import('./lib/install-browsers.js');
  await browsers.installBrowsers();
}

const filesOf = (...names) => names.map((name) => `test-browser/${name}.test.js`);

/** These pass on a busy machine, but catch more where frames are steady, so they come last. */
const RUN_LAST = filesOf('conformance', 'policies');
/** These test our pages and tools, and not the engine's timers. Firefox is by far the slowest to drive. */
const LEFT_OUT = {
  chromium: [],
  firefox: filesOf('demo', 'inspector', 'playwright'),
  webkit: filesOf('demo'),
};
/** Browser tests mostly wait, so two cores can serve this many suites. */
const SUITES_AT_ONCE = 4;

async function testBrowsersAndPackage() {
  const { selectedEngines } = await import('./lib/find-browsers.js');
  const inEachEngine = (script, argsFor) =>
    selectedEngines().map((name) => [script, { args: argsFor(name), env: { ENGINES: name } }]);
  // The longest come first.
  const waiting = [
    ...inEachEngine('test:browser', (name) =>
      [...RUN_LAST, ...LEFT_OUT[name]].flatMap((file) => ['--ignore', file]),
    ),
    ['test:package'],
    ['test:browser:files', { args: ['test-browser/audit/quick.test.js'] }],
    ...inEachEngine('test:browser:files', () => RUN_LAST),
  ];
  async function work() {
    while (waiting.length > 0) await suite(...waiting.shift());
  }
  await Promise.all(Array.from({ length: SUITES_AT_ONCE }, work));
}

/** Resolves to whether the build has worked. */
async function checkAndBuild() {
  for (const script of ['lint', 'format:check', 'typecheck']) await check(script);
  return check('build');
}

if (await setUp('installing dependencies', installDependencies)) {
  const [isBuilt, hasBrowsers] = await Promise.all([
    checkAndBuild(),
    setUp('installing browsers', installBrowsers),
    suite('test:unit'),
  ]);
  if (isBuilt && hasBrowsers) await testBrowsersAndPackage();
  else failedSteps.push('test:browser and test:package (not run)');
}

for (const report of failureReports) console.log(report);
if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(', ')}`);
console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
