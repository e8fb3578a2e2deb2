import { Socket } from 'phoenix';
import { SOCKET_URL } from '../page/server.js';

export default async function () {
  const socket = new Socket(SOCKET_URL);
  socket.connect();
  await new Promise((resolve) => socket.channel('room').join().receive('ok', resolve));
}
