import { sleep } from '../page/promises.js';

async function upload() {
  await fetch('/upload', { method: 'POST', body: 'file' });
  while (!(await (await fetch('/status')).json()).isProcessed) await sleep(2000);
}

export default function ({ files }) {
  return async () => {
    for (let file = 0; file < files; file++) await upload();
  };
}
