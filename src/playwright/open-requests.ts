/* Follows the requests that a page has begun and not ended. */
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

export function followRequests(page: ClockedPageLike): OpenRequests {
  const open = new Set<RequestLike>();
  let hasBegun = false;
  let onNoneOpen: (() => void) | undefined;

  function begin(request: RequestLike): void {
    if (isStream(request)) return;
    open.add(request);
    hasBegun = true;
  }

  function end(request: RequestLike): void {
    open.delete(request);
    if (open.size === 0) onNoneOpen?.();
  }

  function giveUp(): Error {
    const [request] = open;
    return new Error(
      `frame-timers: advanceClock gave up after ${REQUEST_LIMIT / 1000} s on the request ` +
        `${request!.method()} ${request!.url()}, which did not end. Answer or abort it with page.route().`,
    );
  }

  function setListening(method: 'on' | 'off'): void {
    page[method]('request', begin);
    page[method]('requestfinished', end);
    page[method]('requestfailed', end);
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
