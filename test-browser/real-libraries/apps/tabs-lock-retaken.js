import tabsLock from 'browser-tabs-lock';
import { onEachCue, tell } from '../page/server.js';

export default function () {
  const Lock = tabsLock.default;
  const lock = new Lock();
  onEachCue(3, async () => {
    if (!(await lock.acquireLock('work'))) return;
    await tell('acquired');
    await lock.releaseLock('work');
  });
}
