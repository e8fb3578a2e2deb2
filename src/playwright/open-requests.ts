/* Follows the requests that a page has begun and not ended. */
import { mask } from '../report/mask.js';
import { callSource } from './call-source.js';
import { afterQueuedTasks, watchBodyReads } from './page/body-reads.js';
import type { ClockedPageLike, RequestLike } from './targets.js';

/** In ms of real time. */
const REQUEST_LIMIT = 10_000;

export interface OpenRequests {
  /** Resolves once none is open, to whether any has begun since the last call. */
  whenEnded(): Promise<boolean>;
  stop(): void;
}

/** These stay open by design, and no timer waits for their end. */
function isStream(request: RequestLike): boolean {
  const isEventSource = request.headers().accept === 'text/event-stream';
  return isEventSource || ['eventsource', 'media', 'websocket'].includes(request.resourceType());
}

/** More of Playwright's shapes, which every real page and request has. */
type FramedRequest = RequestLike & { frame(): unknown };
type ResponseLike = Pick<RequestLike, 'headers'> & { request(): RequestLike };
type SubscribeToMore = ((event: 'framenavigated', listener: (frame: unknown) => void) => unknown) &
  ((event: 'response', listener: (response: ResponseLike) => void) => unknown);

/** Runs in the page. */
async function afterBodyReads(
  watch: typeof watchBodyReads,
  afterTasks: typeof afterQueuedTasks,
): Promise<void> {
  await afterTasks();
  await Promise.allSettled(watch());
}

const isNavigation = (request: RequestLike): boolean => request.resourceType() === 'document';

/** Playwright throws for a request that has no frame, such as a service worker's. */
function frameOf(request: RequestLike): unknown {
  try {
    return (request as FramedRequest).frame();
  } catch {
    return undefined;
  }
}

export function followRequests(page: ClockedPageLike): OpenRequests {
  const open = new Set<RequestLike>();
  /** The frames that have asked for another document. */
  const leaving = new Set<unknown>();
  let hasBegun = false;
  let onNoneOpen: (() => void) | undefined;

  function begin(request: RequestLike): void {
    if (isStream(request)) return;
    if (isNavigation(request)) leaving.add(frameOf(request));
    open.add(request);
    hasBegun = true;
  }

  function end(request: RequestLike): void {
    open.delete(request);
    if (open.size === 0) onNoneOpen?.();
  }

  /** Chromium takes in the body of a `no-store` answer to `fetch` only as it is read, so an unread one never ends. */
  async function onResponse(response: ResponseLike): Promise<void> {
    const request = response.request();
    const isNoStore = /no-store/i.test(response.headers()['cache-control'] ?? '');
    if (!isNoStore || request.resourceType() !== 'fetch' || !open.has(request)) return;
    // A document that is gone reads nothing.
    await page
      .evaluate(callSource(afterBodyReads, watchBodyReads, afterQueuedTasks))
      .catch(() => {});
    end(request);
  }

  /** No end is reported for the requests of a document that is gone. `pushState` sends this event too. */
  function onNavigated(frame: unknown): void {
    if (!leaving.delete(frame)) return;
    for (const request of open) {
      if (!isNavigation(request) && frameOf(request) === frame) end(request);
    }
  }

  function giveUp(): Error {
    const [request] = open;
    return new Error(
      `frame-timers: advanceClock gave up after ${REQUEST_LIMIT / 1000} s on the request ` +
        `${request!.method()} ${mask(request!.url())}, which did not end. Answer or abort it with page.route().`,
    );
  }

  function setListening(method: 'on' | 'off'): void {
    page[method]('request', begin);
    page[method]('requestfinished', end);
    page[method]('requestfailed', end);
    (page[method] as unknown as SubscribeToMore)('response', onResponse);
    (page[method] as unknown as SubscribeToMore)('framenavigated', onNavigated);
  }

  setListening('on');
  return {
    stop: () => setListening('off'),
    async whenEnded() {
      if (open.size > 0) {
        await new Promise<void>((resolve, reject) => {
          const limit = setTimeout(() => reject(giveUp()), REQUEST_LIMIT);
          onNoneOpen = () => resolve(clearTimeout(limit));
        });
      }
      const result = hasBegun;
      hasBegun = false;
      return result;
    },
  };
}
