/* Records all that one tab does, with times on the wall clock. */
import type { Page, Request } from 'playwright-core';
import type { Incident, Message, Settings, Slice } from './page/protocol.js';

export interface LoggedRequest {
  at: number;
  method: string;
  url: string;
  /** Whether the server has answered without an error. */
  isDone: boolean;
}

export interface Log {
  readonly slices: Slice[];
  readonly incidents: Incident[];
  readonly requests: LoggedRequest[];
  /** The full URL of each script, by its URL without the query, as in a report's origins. */
  readonly scripts: Map<string, string>;
  /** Set if the page installs frame-timers itself. */
  ownSettings?: Settings;
  /** Resolves when the page next says that it is hidden or shown. */
  next(type: 'hidden' | 'shown'): Promise<void>;
}

export const withoutQuery = (url: string): string => url.replace(/[?#].*/s, '');

export function startLog(page: Page, mark: string): Log {
  const waiting = new Map<string, () => void>();
  const logged = new WeakMap<Request, LoggedRequest>();
  const log: Log = {
    slices: [],
    incidents: [],
    requests: [],
    scripts: new Map(),
    next: (type) => new Promise((resolve) => waiting.set(type, resolve)),
  };

  function hear(message: Message): void {
    if (message.type === 'slice') log.slices.push(message);
    else if (message.type === 'install') log.ownSettings = message.settings;
    else if (message.type === 'error' || message.type === 'socket') log.incidents.push(message);
    else waiting.get(message.type)?.();
  }

  page.on('console', (entry) => {
    const text = entry.text();
    if (text.startsWith(mark)) hear(JSON.parse(text.slice(mark.length)));
  });
  page.on('request', (request) => {
    const url = withoutQuery(request.url());
    if (!url.startsWith('http')) return;
    const entry = { at: Date.now(), method: request.method(), url, isDone: false };
    logged.set(request, entry);
    log.requests.push(entry);
    log.scripts.set(url, request.url());
  });
  page.on('response', (response) => {
    const entry = logged.get(response.request());
    if (entry !== undefined) entry.isDone = response.status() < 400;
  });
  return log;
}
