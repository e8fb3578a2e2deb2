import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** A directory for one browser's files. It is removed, after `stopBrowser`, at exit at the latest. */
export function makeScratch(stopBrowser = (): void => {}): { directory: string; remove(): void } {
  const directory = mkdtempSync(path.join(tmpdir(), 'frame-timers-audit-'));
  function remove(): void {
    process.off('exit', remove);
    stopBrowser();
    // A process that has just been killed may still be writing.
    rmSync(directory, { recursive: true, force: true, maxRetries: 10 });
  }
  process.on('exit', remove);
  return { directory, remove };
}
