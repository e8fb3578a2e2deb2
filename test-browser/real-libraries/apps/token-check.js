import { onEachCue } from '../page/server.js';

const MARGIN_MS = 30_000;

export default async function () {
  let expiresAt;
  async function refresh() {
    const { expiresIn } = await (await fetch('/token', { method: 'POST' })).json();
    expiresAt = Date.now() + expiresIn * 1000;
  }
  await refresh();
  setInterval(() => {
    if (expiresAt - Date.now() < MARGIN_MS) refresh();
  }, 10_000);
  onEachCue(5, () => fetch('/private'));
}
