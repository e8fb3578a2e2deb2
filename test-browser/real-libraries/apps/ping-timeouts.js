import { openSocket } from '../page/promises.js';

/** Each ping sets the next, and a watchdog that its pong clears. */
export default async function () {
  const socket = await openSocket();
  let watchdog;
  function ping() {
    socket.send('ping');
    watchdog = setTimeout(() => socket.close(), 5000);
    setTimeout(ping, 10_000);
  }
  socket.onmessage = () => clearTimeout(watchdog);
  ping();
}
