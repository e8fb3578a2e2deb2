import { openSocket } from '../page/promises.js';

export default async function ({ seconds }) {
  const socket = await openSocket();
  setInterval(() => socket.send('ping'), seconds * 1000);
}
