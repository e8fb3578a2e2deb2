import { SOCKET_URL } from '../page/server.js';

function connect(onOpen) {
  const socket = new WebSocket(SOCKET_URL);
  socket.onopen = onOpen;
  socket.onclose = () => setTimeout(connect, 3000, onOpen);
}

export default async function () {
  await new Promise(connect);
}
