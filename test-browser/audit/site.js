/* A loopback server for one small app. Each test has its own, so that audits can run side by side. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { WebSocketServer } from 'ws';

const SCRIPT = new URL('../../dist/frame-timers.min.js', import.meta.url);
/** The server drops a socket that has been silent for this long. */
const PING_LIMIT = 5000;

/** `poll(url, onAnswer)` asks each second, for as long as `onAnswer` does not return `false`. */
export const POLL = `function poll(url, onAnswer, init) {
  let runs = 0;
  (async function ask() {
    const response = await fetch(url, init);
    if (onAnswer?.(await response.text(), ++runs, response) !== false) setTimeout(ask, 1000);
  })();
}`;

/** A page that runs `code`, and has `poll`. */
export const pageWith = (code, before = '') =>
  `<!doctype html><title>App</title><link rel="icon" href="data:,">${before}<body><script>${POLL}\n${code}</script>`;

function send(response, path, answer) {
  const {
    status = 200,
    headers,
    body = '',
  } = typeof answer === 'string' ? { body: answer } : answer;
  const type = /\.js$/.test(path)
    ? 'text/javascript'
    : /^</.test(body)
      ? 'text/html'
      : 'text/plain';
  const usual = {
    'content-type': `${type}; charset=utf-8`,
    'content-length': Buffer.byteLength(body),
  };
  response.writeHead(status, { ...usual, 'cache-control': 'no-store', ...headers }).end(body);
}

/**
 * `routes` has for each path a body, `{ status, headers, body }`, or a function of the request that
 * gives either. One that gives nothing answers by itself. `*` is for every other path.
 */
export async function startSite(routes, certificate) {
  const requests = [];
  function answer(request, response) {
    requests.push(`${request.method} ${request.url}`);
    const [path] = request.url.split('?');
    if (path === '/js/frame-timers.min.js')
      return send(response, path, readFileSync(SCRIPT, 'utf8'));
    const route = routes[path] ?? routes['*'] ?? 'ok';
    const found = typeof route === 'function' ? route(request, response) : route;
    if (found !== undefined) send(response, path, found);
  }
  const server = certificate ? createSecureServer(certificate, answer) : createServer(answer);
  const sockets = new WebSocketServer({ server }).on('connection', (socket) => {
    const limit = setTimeout(() => socket.close(), PING_LIMIT).unref();
    socket.on('message', () => limit.refresh()).on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `${certificate ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    /** The method and URL of each that has come. */
    requests,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      server.close();
    },
  };
}
