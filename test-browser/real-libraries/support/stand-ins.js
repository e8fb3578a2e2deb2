/* As much of each protocol as keeps a client connected, at its usual server's default pace. */

export function pong(socket) {
  socket.on('message', () => socket.send('pong'));
}

export function phoenix(socket) {
  socket.on('message', (data) => {
    const [joinRef, ref, topic] = JSON.parse(data);
    socket.send(JSON.stringify([joinRef, ref, topic, 'phx_reply', { status: 'ok', response: {} }]));
  });
}

export function stomp(socket, server) {
  socket.once('message', () => {
    socket.send('CONNECTED\nversion:1.2\nheart-beat:10000,10000\n\n\0');
    server.every(10, () => socket.send('\n'));
  });
}

/** Presence goes to everyone in the room, its sender too, who takes that as a sign of life. */
export function yjs(socket) {
  const AWARENESS = 1;
  socket.on('message', (data) => data[0] === AWARENESS && socket.send(data));
}

export function signalR(socket, server) {
  const send = (message) => socket.send(`${JSON.stringify(message)}\x1e`);
  const PING = 6;
  socket.once('message', () => {
    send({});
    server.every(15, () => send({ type: PING }));
  });
}

export function centrifugo(socket, server) {
  socket.once('message', (data) => {
    const { id } = JSON.parse(data);
    socket.send(JSON.stringify({ id, connect: { client: 'tab', ping: 25, pong: true } }));
    server.every(25, () => socket.send('{}'));
  });
}
