/* A browser's processor time is that of a process tree, so each that is measured has a process. */
import { fork } from 'node:child_process';
import { once } from 'node:events';

export const startChild = (file, config) =>
  fork(new URL(file, import.meta.url), [JSON.stringify(config)]);

export async function nextMessage(child) {
  const answered = new AbortController();
  const ended = once(child, 'exit', answered).then(() => {
    throw new Error('A page has failed.');
  });
  const [message] = await Promise.race([once(child, 'message'), ended]);
  answered.abort();
  return message;
}

export function ask(child, message) {
  child.send(message);
  return nextMessage(child);
}
