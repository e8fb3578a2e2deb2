import { cueAfter, tell } from './server.js';

/** Adds a character every `seconds` until `isDone()`, then tells the whole text as `typed`. */
export async function type(seconds, isDone, onInput) {
  let text = '';
  while (!isDone()) {
    text += 'a';
    onInput(text);
    await cueAfter(seconds);
  }
  await tell('typed', text);
}
