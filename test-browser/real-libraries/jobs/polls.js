/* Polls that someone waits for. */
import { END, LATE } from '../support/timeline.js';
import { cameWithin, keptComing, unless } from '../support/verdicts.js';

const PROCESSING_SECONDS = 3.5;

export const polls = [
  {
    name: 'polled-job',
    serve(server) {
      server.route('job', (_, response) =>
        response.end(JSON.stringify({ isDone: server.now() >= LATE })),
      );
      return {
        config: { startAt: 0, limitSeconds: LATE + 20 },
        judge: () => cameWithin(10, LATE, server.times('done')),
      };
    },
  },
  {
    name: 'upload-queue',
    serve(server) {
      let processedAt;
      server.route('upload', (_, response) => {
        processedAt = server.now() + PROCESSING_SECONDS;
        response.end();
      });
      server.route('status', (_, response) =>
        response.end(JSON.stringify({ isProcessed: server.now() >= processedAt })),
      );
      return {
        config: { startAt: 0, files: 30 },
        judge: () => cameWithin(END - 40, 0, server.times('done')),
      };
    },
  },
  {
    name: 'poll-watchdog',
    serve: (server) => ({
      judge: () =>
        unless('a false alarm', server.times('stalled'), keptComing(20, server.times('asked'))),
    }),
  },
  {
    name: 'tanstack-query',
    serve: (server) => ({ judge: () => keptComing(20, server.times('query')) }),
  },
];
