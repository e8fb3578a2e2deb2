import { onReport } from '../../../../dist/report/index.js';
import { getJson, postJson } from '../../page/json.js';
import { tell } from '../../page/server.js';

export default function () {
  if (self.FrameTimers) onReport(({ sources }) => tell('report', sources));

  let ticks = 0;
  setInterval(function ticker() {
    if (++ticks % 5 === 0) getJson('/api/ticker');
  }, 1000);

  setInterval(async function saver() {
    await postJson('/api/drafts', await getJson('/api/saver'));
  }, 3000);
}
