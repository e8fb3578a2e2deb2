import { openSocket } from '../page/promises.js';
import { tell } from '../page/server.js';

export default async function () {
  const socket = await openSocket();
  socket.onmessage = ({ data }) => setTimeout(() => tell('notified', data), 1500);
}
