/* Names each request of the page, with the run that makes it. Firefox tells its driver no body. */
import { currentRun } from '../../background/runs.js';
import type { Run } from '../../background/runs.js';
import { watchCalls } from '../../background/watch-calls.js';
import { nameRequest } from '../../report/request-names.js';
import type { Send } from './protocol.js';

type Tell = (send: Pick<Send, 'method' | 'url' | 'names'>, run: Run | undefined) => void;

export function watchSends(tell: Tell): void {
  function note(verb: unknown, address: unknown, body: unknown, run = currentRun()): void {
    // The browser refuses such an address, in its own way.
    if (!URL.canParse(`${address}`, document.baseURI)) return;
    const url = new URL(`${address}`, document.baseURI);
    const method = `${verb}`.toUpperCase();
    url.hash = '';
    tell(
      { method, url: url.href, names: nameRequest(method, url, body, new URL(location.href)) },
      run,
    );
  }

  watchCalls(globalThis, 'fetch', (_, __, args) => {
    const [input, init] = args as [Request?, RequestInit?];
    note(init?.method ?? input?.method ?? 'GET', input?.url ?? input, init?.body);
  });
  watchCalls(Navigator.prototype, 'sendBeacon', (_, __, [url, body]) => note('POST', url, body));

  const opened = new WeakMap<object, { args: unknown[]; run: Run | undefined }>();
  watchCalls(XMLHttpRequest.prototype, 'open', (_, xhr: object, args) => {
    opened.set(xhr, { args, run: currentRun() });
  });
  watchCalls(XMLHttpRequest.prototype, 'send', (_, xhr: object, [body]) => {
    const request = opened.get(xhr);
    if (request) note(request.args[0], request.args[1], body, request.run);
  });
}
