/* The server of one tab. It takes the tab's reports and gives it cues, so no driver need visit it. */
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

export async function startTabServer() {
  const routes = new Map();
  const reports = [];
  const arrivals = new EventEmitter();
  const connections = new Set();
  const cleanUps = [];
  let hiddenAt;

  const http = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const handle = routes.get(pathname.split('/')[1]);
    response.setHeader('cache-control', 'no-store');
    if (handle) handle(request, response, searchParams);
    else response.writeHead(404).end();
  });
  http.on('connection', (connection) => connections.add(connection));
  await once(http.listen(0, '127.0.0.1'), 'listening');

  const wait = (seconds) => sleep(Math.max(seconds, 0) * 1000, undefined, { ref: false });
  const server = {
    http,
    port: http.address().port,
    wait,

    /** It stays at 0 until the tab is hidden. */
    now: () => (hiddenAt === undefined ? 0 : (performance.now() - hiddenAt) / 1000),

    async until(time) {
      await server.first('hidden');
      await wait(time - server.now());
    },

    every(seconds, action) {
      const timer = setInterval(action, seconds * 1000);
      server.onClose(() => clearInterval(timer));
    },

    /** Handles the paths whose first segment is `name`. */
    route: (name, handle) => void routes.set(name, handle),

    serve(name, type, body) {
      server.route(name, (_, response) =>
        response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body),
      );
    },

    /** Adds to the same record as the page's `tell`. */
    note(event, value) {
      if (event === 'hidden') hiddenAt ??= performance.now();
      const report = { event, value, at: server.now() };
      reports.push(report);
      arrivals.emit(`report ${event}`, report);
    },
    all: (event) => reports.filter((report) => report.event === event),
    times: (event) => server.all(event).map(({ at }) => at),
    first: async (event) => server.all(event)[0] ?? (await once(arrivals, `report ${event}`))[0],

    onClose: (cleanUp) => void cleanUps.push(cleanUp),
    async close() {
      for (const cleanUp of cleanUps) await cleanUp();
      http.close();
      for (const connection of connections) connection.destroy();
    },
  };

  server.route('tell', (_, response, query) => {
    server.note(...JSON.parse(query.get('report')));
    response.end();
  });
  server.route('cue', async (_, response, query) => {
    await (query.has('at') ? server.until(Number(query.get('at'))) : wait(query.get('after')));
    response.end();
  });
  return server;
}
