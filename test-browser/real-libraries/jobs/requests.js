/* Requests that must reach the server in time. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { FileStore } from '@tus/file-store';
import { Server as TusServer } from '@tus/server';
import { LATE, THROTTLED } from '../support/timeline.js';
import { cameWithin, eachAnswered, keptComing, unless } from '../support/verdicts.js';

function upload(name, startAt, failures) {
  async function serve(server) {
    const directory = await mkdtemp(path.join(tmpdir(), 'frame-timers-uploads-'));
    server.onClose(() => rm(directory, { recursive: true }));
    const tus = new TusServer({
      path: '/files',
      datastore: new FileStore({ directory }),
      async onUploadFinish() {
        server.note('saved');
        return {};
      },
    });
    let failed = 0;
    server.route('files', (request, response) => {
      if (request.method === 'PATCH' && failed++ < failures) response.writeHead(500).end();
      else tus.handle(request, response);
    });
    return { config: { startAt }, judge: () => cameWithin(20, startAt, server.times('saved')) };
  }
  return { name, app: 'tus', serve };
}

function batches(name, app, config) {
  function serve(server) {
    server.route('api', async (request, response) => {
      const envelope = await text(request).catch(() => '');
      for (const [, number] of envelope.matchAll(/entry-(\d+)/g)) {
        server.note('received', Number(number));
      }
      response.end();
    });
    return { config, judge: () => eachAnswered(15, server.all('logged'), server.all('received')) };
  }
  return { name, app, serve };
}

/** The server answers `route` with `reply`, and must be asked again within `limitMs`. */
function renewal(name, route, limitMs, reply = {}) {
  function serve(server) {
    server.route(route, (_, response) => {
      server.note('renewed');
      response.end(JSON.stringify(reply));
    });
    return { judge: () => keptComing(limitMs, server.times('renewed')) };
  }
  return { name, serve };
}

export const requests = [
  upload('tus', 0, 2),
  // Four failures use up the default retries.
  upload('tus-retries', LATE, 4),
  batches('sentry-one-log', 'sentry', {}),
  batches('sentry-many-logs', 'sentry', { startAt: 0, logEvery: 10 }),
  batches('open-telemetry', 'open-telemetry', { startAt: 0, logEvery: 10 }),
  renewal('token-refresh', 'token', 55, { expiresIn: 55 }),
  renewal('post-heartbeat', 'beat', 30),
  renewal('write-after-lock', 'beat', 30),
  {
    name: 'retried-save',
    serve(server) {
      const upAt = LATE + 60;
      server.route('save', (_, response) => {
        const isUp = server.now() >= upAt;
        if (isUp) server.note('saved');
        response.writeHead(isUp ? 204 : 503).end();
      });
      const judge = () => cameWithin(10, upAt, server.times('saved'));
      return { config: { startAt: THROTTLED }, judge };
    },
  },
  {
    name: 'token-check',
    serve(server) {
      const expiresIn = 100;
      let expiresAt;
      server.route('token', (_, response) => {
        expiresAt = Date.now() + expiresIn * 1000;
        response.end(JSON.stringify({ expiresIn }));
      });
      server.route('private', (_, response) => {
        const isValid = Date.now() < expiresAt;
        server.note(isValid ? 'allowed' : 'refused');
        response.writeHead(isValid ? 204 : 401).end();
      });
      const judge = () =>
        unless('a 401', server.times('refused'), keptComing(20, server.times('allowed')));
      return { judge };
    },
  },
];
