/* Records all that one tab does, with times on the wall clock. */
import type { Page, Request, Response } from 'playwright-core';
import type { Incident, Message, Settings, Slice } from './page/protocol.js';

export interface LoggedRequest {
  at: number;
  method: string;
  url: string;
  /** Whether the server has answered without an error. */
  isDone: boolean;
}

/** A script, or a document with its inline ones, as the browser got it. */
export interface Script {
  url: string;
  /** Its `SourceMap` header. */
  mapUrl: string | undefined;
  /** Empty if the browser has not kept it. */
  text: Promise<string>;
}

export interface Log {
  readonly slices: Slice[];
  readonly incidents: Incident[];
  readonly requests: LoggedRequest[];
  /** Each script of the top page, by its URL without the query, as in a report's origins. */
  readonly scripts: Map<string, Script>;
  /** Set if the page installs frame-timers itself. */
  ownSettings?: Settings;
  /** Resolves when the page next says that it is hidden or shown. */
  next(type: 'hidden' | 'shown'): Promise<void>;
}

/**
 * In Chromium, Playwright's `text()` sends the request again if the body is empty and its
 * `Content-Length` is not 0, as when it is compressed. A script this short needs no source map.
 */
const LONGEST_EMPTY_BODY = 64;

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

  /** The body is read at once, because Chromium drops it when the page navigates. */
  function keepScript(response: Response): void {
    const request = response.request();
    const isScript = /^(script|document)$/.test(request.resourceType());
    if (!isScript || !response.ok() || request.frame() !== page.mainFrame()) return;
    const url = response.url();
    const { sourcemap: mapUrl, 'content-length': length } = response.headers();
    const mayBeEmpty = Number(length) <= LONGEST_EMPTY_BODY;
    const text = mayBeEmpty ? Promise.resolve('') : response.text().catch(() => '');
    log.scripts.set(withoutQuery(url), { url, mapUrl, text });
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
  });
  page.on('response', (response) => {
    const entry = logged.get(response.request());
    if (entry === undefined) return;
    entry.isDone = response.status() < 400;
    keepScript(response);
  });
  return log;
}
