import { WebSocketServer } from 'ws';

/** Accepts WebSockets while `isUp()`, and notes each `connected` and `dropped`. */
export function acceptSockets(server, onSocket, isUp = () => true) {
  const sockets = new WebSocketServer({ server: server.http, verifyClient: () => isUp() });
  sockets.on('connection', (socket) => {
    server.note('connected');
    socket.on('close', () => server.note('dropped'));
    // A `close` follows.
    socket.on('error', () => {});
    onSocket(socket);
  });
  return { dropAll: () => sockets.clients.forEach((socket) => socket.terminate()) };
}

/** Notes each message as `heard`, and drops a client that says nothing for `seconds`. */
export function dropWhenSilent(server, socket, seconds) {
  const timer = setTimeout(() => socket.terminate(), seconds * 1000).unref();
  socket.on('message', () => {
    server.note('heard');
    timer.refresh();
  });
}
