import type { Page } from 'playwright-core';
import type { Driver, StorageState } from './inputs.js';

export interface Launch {
  driver: Driver;
  executablePath: string;
  storageState: StorageState | undefined;
  /** The browser's own throttling is at its strongest this many ms after hiding, at the latest. */
  throttlesAfter: number;
}

/** A blank page in a browser of its own, which goes when the process exits. */
export interface Tab {
  page: Page;
  /** Another tab of the same window. With it in front, the page is really hidden. */
  cover: Page;
}
