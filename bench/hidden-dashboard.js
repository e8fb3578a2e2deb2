/* Runs in the page: a dashboard of an ordinary kind. Its server is at `host`. */
import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { interval } from 'rxjs';

const POLL_MS = 5000;

/** `period` replaces that of every clock and poll. */
export function start({ host, sessionMs, hasSocket, period }) {
  const addPart = () => document.body.appendChild(document.createElement('p'));
  const load = async (name) => (await fetch(`http://${host}/${name}`)).text();

  for (let count = 0; count < 20; count++) {
    const face = addPart();
    setInterval(() => (face.textContent = new Date().toLocaleTimeString()), period ?? 1000);
  }

  const [carousel, uptime, figure, table] = [addPart(), addPart(), addPart(), addPart()];
  let slide = 0;
  setInterval(() => (carousel.style.translate = `${(++slide % 5) * 100}px`), period ?? 3000);
  interval(period ?? 2000).subscribe((count) => (uptime.textContent = count));

  void (async function poll() {
    figure.textContent = await load('poll');
    setTimeout(poll, period ?? POLL_MS);
  })();

  new QueryObserver(new QueryClient(), {
    queryKey: ['table'],
    queryFn: () => load('query'),
    refetchInterval: period ?? POLL_MS,
    refetchIntervalInBackground: true,
  }).subscribe(({ data }) => (table.textContent = data));

  const signOutAt = Date.now() + sessionMs;
  setTimeout(() => (self.signOutLateness = Date.now() - signOutAt), sessionMs);

  if (hasSocket) {
    const socket = new WebSocket(`ws://${host}`);
    setInterval(() => socket.send('ping'), 25_000);
  }
}
