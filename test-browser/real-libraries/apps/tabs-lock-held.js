import tabsLock from 'browser-tabs-lock';
import { onEachCue, tell } from '../page/server.js';

/** The library in another tab breaks a lock that has not been refreshed for this long. */
const STALE_MS = 5000;

export default async function () {
  const Lock = tabsLock.default;
  await new Lock().acquireLock('work');
  // A second `Lock` in this page would wait on the timers that are under test.
  onEachCue(2, () => {
    const record = JSON.parse(localStorage.getItem('browser-tabs-lock-key-work'));
    const age = Date.now() - (record.timeRefreshed ?? record.timeAcquired);
    return tell(age > STALE_MS ? 'taken' : 'refused');
  });
}
