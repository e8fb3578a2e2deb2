import { openRecord } from '../page/database.js';
import { cueAt } from '../page/server.js';
import { type } from '../page/typing.js';

/** Text comes in, as from dictation, and is saved at most every two seconds. */
export default async function ({ endsAt }) {
  const draft = await openRecord();
  let latest;
  let timer;
  async function save() {
    timer = undefined;
    await draft.write(latest);
    await fetch('/save', { method: 'POST', body: latest });
  }
  function onInput(text) {
    latest = text;
    timer ??= setTimeout(save, 2000);
  }
  let hasEnded = false;
  cueAt(endsAt).then(() => (hasEnded = true));
  type(1, () => hasEnded, onInput);
}
