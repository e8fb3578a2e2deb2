/* Records all that one tab does, unmasked, with times on the wall clock. */
import { EventEmitter } from 'node:events';
import type { Page, Request, Response } from 'playwright-core';
import type { Message, PageEvent, Send, Settings, Slice } from './page/protocol.js';
import type { Call } from './run.js';

export interface LoggedRequest extends Pick<Call, 'at' | 'method' | 'status' | 'from'> {
  url: string;
  body?: string | null;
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
  readonly events: PageEvent[];
  readonly sends: Send[];
  readonly requests: Set<LoggedRequest>;
  /** Each script of the top page, by its URL. */
  readonly scripts: Map<string, Script>;
  /** Emits when the page says that it is hidden or shown. */
  readonly visibility: EventEmitter<{ hidden: []; shown: [] }>;
  /** Set if the page installs frame-timers itself. */
  ownSettings?: Settings;
}

/**
 * In Chromium, Playwright's `text()` sends the request again if the body is empty and its
 * `Content-Length` is not 0, as when it is compressed. A script this short needs no source map.
 */
const LONGEST_EMPTY_BODY = 64;

export function createLog(): Log {
  const visibility: Log['visibility'] = new EventEmitter();
  return { slices: [], events: [], sends: [], requests: new Set(), scripts: new Map(), visibility };
}

function dropLast(requests: Log['requests'], url: string): void {
  requests.delete([...requests].findLast((request) => request.url === url)!);
}

export function logMessages(log: Log, page: Page, mark: string): void {
  page.on('console', (entry) => {
    const text = entry.text();
    if (!text.startsWith(mark)) return;
    const message: Message = JSON.parse(text.slice(mark.length));
    if (message.type === 'slice') log.slices.push(message);
    else if (message.type === 'event') log.events.push(message);
    else if (message.type === 'send') log.sends.push(message);
    else if (message.type === 'install') log.ownSettings = message.settings;
    else if (message.type === 'cached') dropLast(log.requests, message.url);
    else log.visibility.emit(message.type);
  });
}

function senderOf(request: Request, page: Page): Call['from'] {
  if (request.serviceWorker()) return 'worker';
  try {
    return request.frame() === page.mainFrame() ? 'page' : 'frame';
  } catch {
    // It opens a new window, which has no frame yet.
    return 'frame';
  }
}

export function logRequests(log: Log, page: Page): void {
  const logged = new WeakMap<Request, LoggedRequest>();

  /** The body is read at once, because Chromium drops it when the page navigates. */
  function keepScript(response: Response): void {
    if (!/^(script|document)$/.test(response.request().resourceType()) || !response.ok()) return;
    const url = response.url().replace(/#.*/s, '');
    const { sourcemap: mapUrl, 'content-length': length } = response.headers();
    const mayBeEmpty = Number(length) <= LONGEST_EMPTY_BODY;
    const text = mayBeEmpty ? Promise.resolve('') : response.text().catch(() => '');
    log.scripts.set(url, { url, mapUrl, text });
  }

  page.context().on('request', (request) => {
    const [method, url, body] = [request.method(), request.url(), request.postData()];
    const from = senderOf(request, page);
    const entry = { at: Date.now(), method, url, body, from, status: undefined };
    logged.set(request, entry);
    log.requests.add(entry);
  });
  page.context().on('requestfailed', (request) => {
    const entry = logged.get(request);
    // The page may cancel its own.
    if (entry && !/ABORTED/.test(request.failure()!.errorText)) entry.status ??= 0;
  });
  page.context().on('response', (response) => {
    const entry = logged.get(response.request());
    if (entry === undefined) return;
    entry.status = response.status();
    // If the worker has asked the server, that is a request of its own.
    if (response.fromServiceWorker()) log.requests.delete(entry);
    if (entry.from === 'page') keepScript(response);
  });
}
