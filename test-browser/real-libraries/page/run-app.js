import { sleep } from './promises.js';
import { cueAt, tell } from './server.js';

const nextVisibilityChange = () =>
  new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));

async function poll() {
  await tell('poll');
  setTimeout(poll, 5000);
}

function tellOfReturn() {
  tell('shown');
  for (const seconds of [1, 6]) sleep(seconds * 1000).then(() => tell(`back for ${seconds} s`));
}

/**
 * Starts `app` in a visible page, with a clock and a poll beside it. If it resolves to a function,
 * that is called at `config.startAt`, which is late by default, and `done` is told when it resolves.
 */
export async function runApp(app) {
  const { config } = self;
  addEventListener('error', ({ message }) => tell('error', message));
  addEventListener('unhandledrejection', ({ reason }) => tell('error', String(reason)));
  if (document.hidden) await nextVisibilityChange();
  const work = await app(config);

  let ticks = 0;
  const clock = document.body.appendChild(document.createElement('time'));
  setInterval(() => {
    ticks++;
    clock.textContent = new Date().toISOString();
  }, 1000);
  poll();

  tell('ready', 'FrameTimers' in self);
  await nextVisibilityChange();
  tell('hidden');
  nextVisibilityChange().then(tellOfReturn);
  if (work) {
    cueAt(config.startAt ?? config.late)
      .then(() => work())
      .then(() => tell('done'));
  }
  await cueAt(config.throttled);
  ticks = 0;
  await cueAt(config.end);
  tell('ticks', ticks);
}
