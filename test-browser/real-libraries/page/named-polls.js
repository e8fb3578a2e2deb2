import { openSocket, sleep } from './promises.js';
import { tell } from './server.js';

export const { periodMs: PERIOD } = self.config;

/** The job's `requests` name the first two. */
const POLLS = ['paused', 'dozing', 'other'];

/** It waits through the same helper as some polls do, and for a like time. */
async function beat(socket) {
  for (;;) {
    await sleep(2 * PERIOD);
    socket.send('ping');
  }
}

/**
 * Makes an app from a library's ways to `poll(name)` and to `save()`. It has three polls and a
 * socket's heartbeat. Late in its stay it saves, and waits once.
 */
export function appWith({ poll, save }) {
  return async () => {
    for (const name of POLLS) poll(name);
    beat(await openSocket());
    await fetch('/polling');
    return () => Promise.all([save(), sleep(PERIOD).then(() => tell('waited'))]);
  };
}
