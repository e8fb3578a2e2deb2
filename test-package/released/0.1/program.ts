/* Written against version 0.1, commit f440041. It must go on compiling and printing the same. */
import {
  createRuntime,
  defineLazyObjectProperty,
  getRuntime,
  install,
  polyfillGlobal,
  polyfillObjectProperty,
  uninstall,
} from 'frame-timers';
import type {
  BackgroundPolicy,
  FrameInfo,
  FrameObserver,
  Options,
  PendingTimer,
  Runtime,
  ScheduleOptions,
  SleepOptions,
  TraceEvent,
} from 'frame-timers';
import 'frame-timers/auto';
import {
  BindError,
  bindingResult,
  elapsed,
  handler,
  model,
  param,
  parameter,
  paramMap,
  provided,
  signal,
} from 'frame-timers/handlers';
import type {
  BindingResult,
  Context,
  FieldError,
  HandlerOptions,
  Parameter,
  Resolver,
  Value,
} from 'frame-timers/handlers';
import { openInspector } from 'frame-timers/inspector';
import type { Inspector, InspectorOptions } from 'frame-timers/inspector';
import { pendingTimers, setVisibility, useFrameTimers } from 'frame-timers/playwright';
import type { FrameTimersOptions, PageLike, Visibility } from 'frame-timers/playwright';
import { createVirtualHost } from 'frame-timers/testing';
import type { VirtualHost, VirtualHostOptions } from 'frame-timers/testing';

const log: unknown[] = [];
const hostOptions: VirtualHostOptions = { refreshRate: 50 };
const host: VirtualHost = createVirtualHost(hostOptions);
const mark = (name: string) => () => void log.push(`${name} at ${host.now()}`);

const options: Options = {
  host,
  background: 'pause',
  sleepThreshold: 50,
  globals: 'all',
  workerUrl: '/clock-worker.js',
  dev: true,
};
install(options);
const runtime: Runtime = getRuntime();

// These fail to compile if a union gains a member.
const KINDS: Record<PendingTimer['kind'], number> = {
  timeout: 1,
  interval: 2,
  immediate: 3,
  animationFrame: 4,
  idleCallback: 5,
};
const events: Record<TraceEvent['type'], number> = {
  frame: 0,
  sleep: 0,
  wake: 0,
  fire: 0,
  background: 0,
  foreground: 0,
};
const POLICIES: Record<BackgroundPolicy, string> = {
  pause: 'p',
  freeze: 'f',
  throttle: 't',
  run: 'r',
};
const CODES: Record<FieldError['code'], string> = {
  missing: 'm',
  type: 't',
  invalid: 'i',
  limit: 'l',
};

const trace = runtime.trace(({ type }) => void events[type]++);
setTimeout(mark('timeout'), 30);
clearInterval(setInterval(mark('cleared'), 5));
setImmediate(mark('immediate'));
runtime.requestAnimationFrame(mark('frame'));
runtime.cancelIdleCallback(runtime.requestIdleCallback(mark('cancelled'), { timeout: 5 }));
const observer: FrameObserver = runtime.observeFrames(
  ({ timestamp }: FrameInfo) => (log.push(timestamp), observer.stop()),
  { maxFps: 30 },
);
const beat: ScheduleOptions = {
  delay: 2000,
  repeat: true,
  background: 'run',
  clock: 'monotonic',
  label: 'beat',
};
runtime.schedule(mark('beat'), beat);
const frozen: SleepOptions = { background: 'freeze', signal: new AbortController().signal };
void runtime.sleep(1000, frozen).then(mark('slept'));
setTimeout(mark('held'), 500);
log.push(
  runtime
    .pending()
    .map(({ kind, policy, timeLeft }) => `${KINDS[kind]}${POLICIES[policy]}${timeLeft}`)
    .join(' '),
);

await host.advance(100);
host.hide();
await host.advance(2900);
host.show();
await host.advance(950);
trace.stop();
runtime.dispose();
uninstall();
log.push(events.fire, createRuntime({ host }).pending().length);

const lazy: { a?: number; b?: number } = {};
defineLazyObjectProperty(lazy, 'a', { get: () => 1, enumerable: true, writable: false });
polyfillObjectProperty(lazy, 'b', () => 2, { keepOriginal: true });
polyfillGlobal('answer', () => 3);
log.push({ ...lazy }, Reflect.get(globalThis, 'answer'));

const shape = { title: String, tags: [String], price: Number, done: Boolean, 'due?': Date };
const user: Parameter<string | null> = parameter('user', 'who');
const resolver: Resolver = {
  supportsParameter: ({ kind }) => kind === 'user',
  resolveArgument: ({ name }, { request }: Context) => request.get(name!),
};
const handlerOptions: HandlerOptions = {
  request: 'title=+Tea+&tags=a&tags=&price=1.500&due=2026-02-30&who=Ada',
  resolvers: [resolver],
  model: new Map(),
};
handler(
  [
    model('draft', shape),
    bindingResult(),
    param('page', Number, { default: 1 }),
    user,
    provided(Number),
    paramMap(),
    elapsed(),
    signal(),
  ],
  (
    draft: Value<typeof shape>,
    { errors }: BindingResult,
    page,
    who,
    given,
    fields,
    ms,
    { aborted },
  ) =>
    log.push(
      draft,
      errors.map(({ path, code }) => path + CODES[code]),
      [page, who, given, fields.has('who'), ms, aborted],
    ),
  handlerOptions,
)(7);
try {
  handler([param('n', Number)], () => {}, { request: { n: '' } })();
} catch (error) {
  log.push(error instanceof BindError && error.errors[0]?.code);
}
console.log(JSON.stringify(log));

/** Compiled only: it needs a browser. */
export async function inBrowser(
  page: PageLike,
  given: FrameTimersOptions,
  state: Visibility,
  place: InspectorOptions,
) {
  const inspector: Inspector = openInspector(runtime, place);
  inspector.close();
  await useFrameTimers(page, given);
  await setVisibility(page, state);
  return (await pendingTimers(page)).map(({ handle, label, origin }) => [handle, label, origin]);
}
