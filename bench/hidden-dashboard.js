/* Runs in the page: a dashboard of an ordinary kind. Its server is at `host`. */
import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { interval } from 'rxjs';

const POLL_MS = 5000;

export function start({ host, sessionMs }) {
  const addPart = () => document.body.appendChild(document.createElement('p'));
  const load = async (name) => (await fetch(`http://${host}/${name}`)).text();

  for (let count = 0; count < 20; count++) {
    const face = addPart();
    setInterval(() => (face.textContent = new Date().toLocaleTimeString()), 1000);
  }

  const [carousel, uptime, figure, table] = [addPart(), addPart(), addPart(), addPart()];
  let slide = 0;
  setInterval(() => (carousel.style.translate = `${(++slide % 5) * 100}px`), 3000);
  interval(2000).subscribe((count) => (uptime.textContent = count));

  void (async function poll() {
    figure.textContent = await load('poll');
    setTimeout(poll, POLL_MS);
  })();

  new QueryObserver(new QueryClient(), {
    queryKey: ['table'],
    queryFn: () => load('query'),
    refetchInterval: POLL_MS,
    refetchIntervalInBackground: true,
  }).subscribe(({ data }) => (table.textContent = data));

  const signOutAt = Date.now() + sessionMs;
  setTimeout(() => (self.signOutLateness = Date.now() - signOutAt), sessionMs);
}
