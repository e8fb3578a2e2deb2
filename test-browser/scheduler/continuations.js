import { BACKGROUND, BLOCKING, createLog, failureOf, sleep } from './tools.js';

/** Yields twice, beside a task of each priority. */
async function race({ add, post, done } = createLog()) {
  post('blocking', BLOCKING);
  post('visible');
  post('background', BACKGROUND);
  for (const name of ['y1', 'y2']) {
    await scheduler.yield();
    add(name);
  }
  return done();
}

const ORDERS = {
  'user-blocking': 'y1 y2 blocking visible background',
  'user-visible': 'blocking y1 y2 visible background',
  background: 'blocking visible y1 y2 background',
};

export default [
  ...Object.entries(ORDERS).map(([priority, order]) => [
    `a continuation goes ahead of the tasks of its priority: ${priority}`,
    [order, order],
    async () => [
      await scheduler.postTask(race, { priority }),
      await scheduler.postTask(race, { signal: new TaskController({ priority }).signal }),
    ],
  ]),
  ['outside a task it is user-visible', ORDERS['user-visible'], () => sleep(0).then(() => race())],
  [
    "it inherits through a long chain of a task's microtasks",
    ORDERS.background,
    () =>
      scheduler.postTask(async () => {
        for (let depth = 0; depth < 40; depth++) await { then: (resolve) => resolve() };
        return race();
      }, BACKGROUND),
  ],
  [
    'it inherits in a job that the task only starts',
    ORDERS.background,
    () =>
      new Promise((resolve) => {
        scheduler.postTask(
          () =>
            void Promise.resolve()
              .then()
              .then(() => resolve(race())),
          BACKGROUND,
        );
      }),
  ],
  [
    'code that awaits a task inherits nothing from it',
    ORDERS['user-visible'],
    async () => {
      await scheduler.postTask(() => scheduler.yield(), BACKGROUND);
      return race();
    },
  ],
  [
    'nor does it from a task that aborts itself',
    'no failure',
    async () => {
      const controller = new AbortController();
      await failureOf(() =>
        scheduler.postTask(() => controller.abort(), { signal: controller.signal }),
      );
      return failureOf(() => scheduler.yield());
    },
  ],
  [
    'a timer that a task sets inherits nothing',
    ORDERS['user-visible'],
    () =>
      new Promise((resolve) => {
        scheduler.postTask(() => setTimeout(() => resolve(race())), BACKGROUND);
      }),
  ],
  [
    'a waiting continuation follows setPriority',
    'visible continued',
    ({ add, post, postCallback, done } = createLog()) => {
      const controller = new TaskController();
      postCallback(
        () => {
          const continued = scheduler.yield().then(() => add('continued'));
          controller.setPriority('background');
          return continued;
        },
        { signal: controller.signal },
      );
      post('visible');
      return done();
    },
  ],
  [
    "a continuation is rejected with its task's signal, before or while it waits",
    ['why', 'why'],
    () => {
      const controller = new AbortController();
      return scheduler
        .postTask(
          async () => {
            scheduler.postTask(() => controller.abort('why'), BLOCKING);
            return [await failureOf(() => scheduler.yield())];
          },
          { signal: controller.signal },
        )
        .then(async (first) => {
          const other = new AbortController();
          const second = await scheduler.postTask(
            async () => {
              await scheduler.yield();
              other.abort('why');
              return failureOf(() => scheduler.yield());
            },
            { signal: other.signal },
          );
          return [...first, second];
        });
    },
  ],
];

/** A worker has no idle callbacks of its own. */
export const inIdleCallback = [
  'an idle callback yields in the background',
  ORDERS.background,
  () => new Promise((resolve) => requestIdleCallback(() => resolve(race()))),
];

/** The one result in which ours differs. */
export const acrossForeignAwait = [
  'it inherits across an await of a timer, where the engine does the following',
  { native: ORDERS.background, ours: ORDERS['user-visible'] },
  () => scheduler.postTask(() => sleep(1).then(() => race()), BACKGROUND),
];
