import { BACKGROUND, BLOCKING, createLog, failureOf, sleep } from './tools.js';

/** Each case is a behaviour, its result, and the function that gives it. */
export default [
  [
    'tasks run by priority, and then by age',
    'b1 b2 v1 v2 g1 g2',
    ({ post, done } = createLog()) => {
      for (const age of [1, 2]) {
        post(`g${age}`, BACKGROUND);
        post(`v${age}`);
        post(`b${age}`, BLOCKING);
      }
      return done();
    },
  ],
  [
    "a task's microtasks and its promise come before the next task",
    'a deep result b',
    ({ add, post, done } = createLog()) => {
      scheduler
        .postTask(async () => {
          add('a');
          for (let depth = 0; depth < 50; depth++) await undefined;
          add('deep');
        })
        .then(() => add('result'));
      post('b');
      return done();
    },
  ],
  [
    'a callback gets no arguments and no this, and gives the result',
    [0, true],
    () =>
      scheduler.postTask(async function (...args) {
        return [args.length, this === undefined];
      }),
  ],
  [
    'a throw rejects only its own promise',
    'RangeError b',
    ({ add, post, postCallback, done } = createLog()) => {
      self.addEventListener('error', () => add('reported'));
      postCallback(() => Array(-1));
      post('b');
      return done();
    },
  ],
  [
    'a delay is never cut short, whatever the priority',
    ['now', true],
    async ({ post, done } = createLog()) => {
      const start = performance.now();
      const delayed = scheduler.postTask(() => performance.now() - start, {
        ...BLOCKING,
        delay: 30,
      });
      post('now', BACKGROUND);
      return [await done(), (await delayed) >= 29];
    },
  ],
  [
    'bad arguments reject, and never throw',
    Array(11).fill('TypeError'),
    () => {
      const options = [
        1,
        { priority: 'high' },
        { priority: null },
        { signal: {} },
        { signal: null },
      ];
      const delays = [-1, NaN, Infinity, 2 ** 53].map((delay) => ({ delay }));
      const promises = [
        scheduler.postTask(),
        scheduler.postTask('code'),
        ...[...options, ...delays].map((bad) => scheduler.postTask(() => {}, bad)),
      ];
      return Promise.all(promises.map((promise) => failureOf(() => promise)));
    },
  ],
  [
    'arguments are converted',
    [1, 1, 1, 1],
    () => {
      const options = [null, { delay: '1' }, { delay: -0.5 }, { priority: ['background'] }];
      return Promise.all(options.map((one) => scheduler.postTask(() => 1, one)));
    },
  ],
  [
    'an abort rejects with its reason, before, in the queue or in a delay',
    ['why', 'why', 'why', 'AbortError'],
    () => {
      const controller = new AbortController();
      const post = (signal, delay) =>
        failureOf(() => scheduler.postTask(() => Array(-1), { signal, delay }));
      const failures = [post(controller.signal), post(controller.signal, 1e6)];
      controller.abort('why');
      return Promise.all([...failures, post(controller.signal), post(AbortSignal.abort())]);
    },
  ],
  [
    'an abort takes only its own tasks, whatever their priority',
    'AbortError a c',
    ({ post, done } = createLog()) => {
      const controller = new TaskController();
      post('a');
      post('b', { ...BLOCKING, signal: controller.signal });
      post('c');
      controller.abort();
      return done();
    },
  ],
  [
    'an abort counts while the callback runs, and not after it has returned',
    ['AbortError', 'no failure'],
    () =>
      Promise.all(
        [
          (controller) => controller.abort(),
          (controller) => sleep(0).then(() => controller.abort()),
        ].map((work) => {
          const controller = new TaskController();
          return failureOf(() =>
            scheduler.postTask(() => work(controller), { signal: controller.signal }),
          );
        }),
      ),
  ],
  [
    'only a real abort counts, even if a listener stops its event',
    ['no failure', 'AbortError'],
    () =>
      Promise.all(
        [
          ({ signal }) => signal.dispatchEvent(new Event('abort')),
          (controller) => controller.abort(),
        ].map((act) => {
          const controller = new AbortController();
          controller.signal.onabort = (event) => event.stopImmediatePropagation();
          const task = scheduler.postTask(() => {}, { signal: controller.signal });
          act(controller);
          return failureOf(() => task);
        }),
      ),
  ],
  [
    'a signal gives its priority, unless the task has one',
    'b c a',
    ({ post, done } = createLog()) => {
      const { signal } = new TaskController(BACKGROUND);
      post('a', { signal });
      post('b', { signal, ...BLOCKING });
      post('c');
      return done();
    },
  ],
  [
    'setPriority moves queued tasks, which keep their age',
    'b1 s1 b2 s2 v fixed',
    ({ post, done } = createLog()) => {
      const controller = new TaskController();
      const { signal } = controller;
      post('v');
      post('fixed', { signal, priority: 'user-visible' });
      for (const age of [1, 2]) {
        post(`b${age}`, BLOCKING);
        post(`s${age}`, { signal });
      }
      for (const priority of ['background', 'user-blocking']) controller.setPriority(priority);
      return done();
    },
  ],
  [
    'setPriority reaches a delayed task, and its continuation',
    'delayed other continued',
    async ({ add, post, done } = createLog()) => {
      const controller = new TaskController(BLOCKING);
      async function work() {
        add('delayed');
        post('other');
        await scheduler.yield();
        add('continued');
      }
      const task = scheduler.postTask(work, { signal: controller.signal, delay: 10 });
      controller.setPriority('background');
      await task;
      return done();
    },
  ],
];
