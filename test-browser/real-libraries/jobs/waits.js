/* Work that stays inside the page, which tells the server when it is done. */
import { END, LATE, THROTTLED } from '../support/timeline.js';
import { cameWithin } from '../support/verdicts.js';

function work(name, limit, { startAt = LATE, ...config } = {}) {
  const serve = (server) => ({
    config: { startAt, ...config },
    judge: () => cameWithin(limit, startAt, server.times('done')),
  });
  return { name, serve };
}

export const waits = [
  work('pdf-lib', 40),
  work('react-lazy', 10),
  work('three-waits', 10),
  work('zone', 10),
  work('slices', END - THROTTLED - 30, { startAt: THROTTLED, slices: 100 }),
  {
    name: 'sign-out',
    serve: (server) => ({
      config: { idleSeconds: LATE },
      judge: () => cameWithin(5, LATE, server.times('signed out')),
    }),
  },
  {
    name: 'react-countdown',
    serve: (server) => ({
      config: { startAt: 0, seconds: 150 },
      // Each tick's lateness adds to the next, on any timers.
      judge: () => cameWithin(END - 160, 150, server.times('rang')),
    }),
  },
  {
    name: 'fast-loop',
    serve: (server) => ({
      judge() {
        const runs = server.all('runs')[0]?.value ?? 0;
        // In a hidden page, a loop of 16 ms must run no more often than a clock.
        return { works: runs > 0, detail: `${runs} runs`, counts: { ticks: runs } };
      },
    }),
  },
];
