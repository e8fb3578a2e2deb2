import { BACKGROUND, BLOCKING, createLog, failureOf } from './tools.js';

export default [
  [
    'a TaskSignal is an AbortSignal',
    [true, true, true, 'user-visible', '[object TaskSignal]', 'TaskController'],
    () => {
      const controller = new TaskController();
      const { signal } = controller;
      const kinds = [
        signal instanceof AbortSignal,
        signal instanceof TaskSignal,
        controller instanceof AbortController,
      ];
      return [...kinds, signal.priority, `${signal}`, TaskController.name];
    },
  ],
  [
    'fetch takes a TaskSignal',
    'AbortError',
    () => {
      const controller = new TaskController();
      const response = fetch(import.meta.url, { signal: controller.signal });
      controller.abort();
      return failureOf(() => response);
    },
  ],
  [
    'bad arguments throw',
    Array(8).fill('TypeError'),
    () =>
      Promise.all(
        [
          () => new TaskSignal(),
          () => new TaskController('background'),
          () => new TaskController({ priority: 'high' }),
          () => new TaskController().setPriority(),
          () => new TaskPriorityChangeEvent('prioritychange', {}),
          () => TaskSignal.any(),
          () => TaskSignal.any([{}]),
          () => TaskSignal.any([], { priority: AbortSignal.abort() }),
        ].map(failureOf),
      ),
  ],
  [
    'prioritychange fires at once, for each real change',
    [[true, true, 'user-visible', 'background']],
    () => {
      const controller = new TaskController();
      const seen = [];
      controller.signal.onprioritychange = function (event) {
        seen.push([
          event instanceof TaskPriorityChangeEvent,
          event.target === this,
          event.previousPriority,
          this.priority,
        ]);
      };
      for (const priority of ['user-visible', 'background', 'background'])
        controller.setPriority(priority);
      controller.signal.onprioritychange = null;
      controller.setPriority('user-blocking');
      return seen;
    },
  ],
  [
    "a priority cannot change during a change, its followers' included",
    ['NotAllowedError', 'NotAllowedError', 'background'],
    () => {
      const controller = new TaskController();
      const seen = [];
      for (const signal of [
        controller.signal,
        TaskSignal.any([], { priority: controller.signal }),
      ]) {
        signal.addEventListener('prioritychange', () =>
          seen.push(failureOf(() => controller.setPriority('user-blocking'))),
        );
      }
      controller.setPriority('background');
      return Promise.all([...seen, controller.signal.priority]);
    },
  ],
  [
    'any takes a fixed priority, or that of a signal',
    ['user-visible', 'background', 'background', 'user-blocking'],
    () => {
      const fixed = TaskSignal.any([], BACKGROUND);
      const { signal } = new TaskController(BLOCKING);
      const signals = [
        TaskSignal.any([signal]),
        fixed,
        ...[fixed, signal].map((priority) => TaskSignal.any([], { priority })),
      ];
      return signals.map(({ priority }) => priority);
    },
  ],
  [
    'followers change after their source, in the order in which they were made',
    'source:user-visible a:user-visible b:user-visible c:background',
    ({ add, done } = createLog()) => {
      const controller = new TaskController();
      const follow = (priority) => TaskSignal.any([], { priority });
      const a = follow(controller.signal);
      const signals = { source: controller.signal, a, b: follow(controller.signal), c: follow(a) };
      for (const [name, signal] of Object.entries(signals)) {
        signal.onprioritychange = () => add(`${name}:${signals.c.priority}`);
      }
      controller.setPriority('background');
      return done();
    },
  ],
  [
    'any keeps abort and priority apart',
    [false, 'first', 'background'],
    () => {
      const [leader, first, second] = [
        new TaskController(),
        new AbortController(),
        new TaskController(),
      ];
      const signal = TaskSignal.any(new Set([first.signal, second.signal]), {
        priority: leader.signal,
      });
      leader.abort();
      const wasAborted = signal.aborted;
      first.abort('first');
      second.abort('second');
      leader.setPriority('background');
      return [wasAborted, signal.reason, signal.priority];
    },
  ],
  [
    "a follower's tasks move with its source",
    'follower plain',
    ({ post, done } = createLog()) => {
      const controller = new TaskController(BACKGROUND);
      post('plain');
      post('follower', { signal: TaskSignal.any([], { priority: controller.signal }) });
      controller.setPriority('user-blocking');
      return done();
    },
  ],
];
