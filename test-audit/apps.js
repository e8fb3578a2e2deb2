/* Small apps to audit, on one loopback server. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { WebSocketServer } from 'ws';
import { ROOT } from '../scripts/lib/root.js';

/** The server drops a socket that has been silent for this long. */
const PING_LIMIT = 5000;

const POLL = `async function poll() {
  await fetch('/feed?token=secret');
  setTimeout(poll, 1000);
}
poll();`;
const POST_POLL =
  "setTimeout(async function search() { await fetch('/search', { method: 'POST' }); setTimeout(search, 1000); })";
const HEARTBEAT = `const socket = new WebSocket('ws://' + location.host + '/live');
socket.onopen = () => setInterval(function ping() { socket.send('ping'); }, 1000);`;

const inline = (code) => `<script>${code}</script>`;

function bundle(options) {
  const stdin = { contents: `// The feed.\n\n${POLL}`, sourcefile: 'src/feed.js' };
  return buildSync({ stdin, minify: true, write: false, ...options }).outputFiles.map(
    ({ text }) => text,
  );
}

/** `/pasted` is `/chat` with what the audit has printed. */
function createPages() {
  return {
    '/chat': inline(POST_POLL) + inline(HEARTBEAT),
    '/empty': '<p>No timers',
    '/slow': inline("setInterval(() => fetch('/feed'), 60000); setInterval(() => {}, 1000)"),
    '/strict': '<script src="/feed.js"></script><iframe src="/empty"></iframe>',
    '/reloading': inline(
      `${POLL}; if (!location.search) setTimeout(() => (location.search = 'again'), 4000)`,
    ),
    '/saving': inline(
      `self.edit = () => setTimeout(() => fetch('/save', { method: 'PUT' }), 3000);
      self.idle = setTimeout(function signOut() {}, 5000);
      new EventSource('/late-news').onmessage = () => clearTimeout(idle);`,
    ),
    '/app.php': `<link rel="preload" as="script" href="/unused.js"><link rel="prefetch" href="/next.js">
      <script src="/missing"></script><script src="/count-visit"></script>
      <script src="/mapped.js?v=1"></script>
      ${inline(`setInterval(function tick() {}, 1000);
      new Worker('/worker.js');
      fetch('/app.php?action=delete&id=7', { method: 'POST' });
      fetch('/mapped.js?action=send')`)}`,
    '/stuck': inline('onvisibilitychange = document.onvisibilitychange = () => { for (;;); }'),
    '/hostile': inline(
      `const name = '\\x1b[2J\\x9b\\x07';
      setInterval({ [name]() {} }[name], 500);`,
    ),
  };
}

export async function startApps() {
  const pages = createPages();
  const [map, mapped] = bundle({ sourcemap: 'linked', outfile: 'mapped.js' });
  const requests = [];
  const scripts = {
    '/feed.js': bundle({ sourcemap: 'inline' })[0],
    '/mapped.js': mapped,
    '/mapped.js.map': map,
    '/unused.js': '// Unused.',
    '/next.js': '// For the next page.',
    '/worker.js': '// Idle.',
    '/frame-timers.min.js': readFileSync(`${ROOT}/dist/frame-timers.min.js`),
  };
  const server = createServer(({ method, url, headers }, response) => {
    requests.push(`${method} ${url}`);
    const [path] = url.split('?');
    const send = (type, body, more) =>
      response
        .writeHead(200, {
          'content-type': type,
          'content-length': Buffer.byteLength(body),
          ...more,
        })
        .end(body);
    const isSignedIn = headers.cookie === 'session=1';
    if (path === '/private')
      return response.writeHead(isSignedIn ? 302 : 401, { location: '/strict' }).end();
    if (path === '/missing') return response.writeHead(404).end('Not found');
    if (path === '/late-news') {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      return setTimeout(() => response.write('data: news\n\n'), 9000).unref();
    }
    if (path === '/count-visit')
      return send('text/javascript', gzipSync(''), { 'content-encoding': 'gzip' });
    if (path in scripts) return send('text/javascript', scripts[path]);
    if (!(path in pages)) return send('text/plain', 'ok');
    const policy = "default-src 'self'; require-trusted-types-for 'script'";
    const more = path === '/strict' ? { 'content-security-policy': policy } : {};
    send('text/html; charset=utf-8', `<!doctype html>${pages[path]}`, more);
  });
  const sockets = new WebSocketServer({ server }).on('connection', (socket) => {
    const limit = setTimeout(() => socket.close(), PING_LIMIT).unref();
    socket.on('message', () => limit.refresh()).on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    /** The method and URL of each that has come. */
    requests,
    /** Serves the chat at `/pasted`, with a script tag before it and a line above its poll. */
    paste(tag, line) {
      pages['/pasted'] = tag + inline(`{ ${line}\n${POST_POLL} }`) + inline(HEARTBEAT);
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      server.close();
    },
  };
}
