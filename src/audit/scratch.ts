import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** A directory for one browser's files. It is removed at exit, after `stopBrowser`. */
export function makeScratch(stopBrowser: () => void = () => {}): string {
  const directory = mkdtempSync(path.join(tmpdir(), 'frame-timers-audit-'));
  process.on('exit', () => {
    stopBrowser();
    // A process that has just been killed may still be writing.
    rmSync(directory, { recursive: true, force: true, maxRetries: 10 });
  });
  return directory;
}
