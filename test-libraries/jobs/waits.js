/* Work that stays inside the page, which tells the server when it is done. */
import { ASLEEP, END, isOnceAMinute, LATE } from '../support/timeline.js';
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
  // At one a second, these go on for long enough to look like routine.
  work('slices', END - ASLEEP - 30, { startAt: ASLEEP, slices: 100 }),
  {
    name: 'sign-out',
    mustWork: true,
    serve: (server) => ({
      config: { idleSeconds: LATE },
      judge: () => cameWithin(5, LATE, server.times('signed out')),
    }),
  },
  {
    name: 'fast-loop',
    mustWork: true,
    serve: (server) => ({
      judge() {
        const runs = server.all('runs')[0]?.value;
        return { works: isOnceAMinute(runs), detail: `${runs} runs` };
      },
    }),
  },
];
