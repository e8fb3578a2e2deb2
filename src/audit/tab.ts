import type { Page } from 'playwright-core';
import type { Driver } from './inputs.js';

export interface Launch {
  driver: Driver;
  executablePath: string;
  ignoresHttpsErrors: boolean;
  /** The browser's own throttling is at its strongest this many ms after hiding, at the latest. */
  throttlesAfter: number;
  /** Hears of shared workers' requests, which Playwright does not report. Firefox tells no driver of them. */
  onWorkerRequest(request: { method: string; url: string; status: number }): void;
}

/** A blank page in a browser of its own, which goes when it is closed or the process exits. */
export interface Tab {
  page: Page;
  /** Another tab of the same window. With it in front, the page is really hidden. */
  cover: Page;
  close(): Promise<void>;
}
