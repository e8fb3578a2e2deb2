/* The servers that the jobs of `../jobs/` talk to, all on loopback. */
import { EventEmitter, once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { FileStore } from '@tus/file-store';
import { Server as TusServer } from '@tus/server';
import { Aedes } from 'aedes';
import { Server as SocketIoServer } from 'socket.io';
import { createWebSocketStream, WebSocketServer } from 'ws';

/** `onSocket` gets the WebSockets whose path matches. Closing cuts every connection. */
async function listen(server, port, paths, onSocket) {
  const connections = new Set();
  const sockets = new WebSocketServer({ noServer: true });
  server.on('connection', (connection) => connections.add(connection));
  server.on('upgrade', (request, connection, head) => {
    if (!paths.test(request.url)) return;
    sockets.handleUpgrade(request, connection, head, (socket) => onSocket(socket, request.url));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  async function close() {
    server.close();
    for (const connection of connections) connection.destroy();
    await once(server, 'close');
  }
  return { port: server.address().port, close };
}

async function startRestarting(port) {
  const server = createServer();
  const broker = await Aedes.createBroker();
  new SocketIoServer(server, { destroyUpgrade: false });
  const running = await listen(server, port, /^\/mqtt/, (socket) =>
    broker.handle(createWebSocketStream(socket)),
  );
  return { port: running.port, close: () => running.close().then(() => broker.close()) };
}

function answerStomp(socket) {
  let subscription;
  let beats = 0;
  socket.on('message', (data) => {
    const frame = String(data);
    if (frame.startsWith('CONNECT')) socket.send('CONNECTED\nversion:1.2\nheart-beat:0,300\n\n\0');
    if (frame.startsWith('SUBSCRIBE')) subscription = /^id:(.*)$/m.exec(frame)[1];
    if (frame === '\n' && subscription && ++beats === 3) {
      socket.send(`MESSAGE\nsubscription:${subscription}\nmessage-id:1\n\n\0`);
    }
  });
}

async function startSteady() {
  const directory = await mkdtemp(path.join(tmpdir(), 'frame-timers-uploads-'));
  const tus = new TusServer({ path: '/files', datastore: new FileStore({ directory }) });
  const failures = new Map();
  const logs = new EventEmitter();
  const server = createServer((request, response) => {
    const answer = (status) =>
      response.writeHead(status, { 'access-control-allow-origin': '*' }).end();
    const [, project] = /^\/api\/(\d+)\/envelope/.exec(request.url) ?? [];
    if (project !== undefined) return answer(200, logs.emit(project));
    const failed = failures.get(request.url) ?? 0;
    if (request.method !== 'PATCH' || failed === 2) return tus.handle(request, response);
    failures.set(request.url, failed + 1);
    return answer(500);
  });
  const running = await listen(server, 0, /./, (socket, url) => {
    if (url === '/stomp') answerStomp(socket);
    else logs.once(path.posix.basename(url), () => socket.send('sent'));
  });
  return {
    port: running.port,
    close: () => running.close().then(() => rm(directory, { recursive: true })),
  };
}

export async function startJobServers() {
  const steady = await startSteady();
  let restarting = await startRestarting(0);
  const { port } = restarting;
  return {
    addresses: { steady: `127.0.0.1:${steady.port}`, restarting: `127.0.0.1:${port}` },
    async restart() {
      await restarting.close();
      restarting = await startRestarting(port);
    },
    close: () => Promise.all([steady.close(), restarting.close()]),
  };
}
