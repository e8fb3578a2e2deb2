import { tell } from '../page/server.js';

/** Each answer sets the watchdog again. */
export default function () {
  let watchdog;
  async function poll() {
    await tell('asked');
    clearTimeout(watchdog);
    watchdog = setTimeout(() => tell('stalled'), 20_000);
    setTimeout(poll, 5000);
  }
  poll();
}
