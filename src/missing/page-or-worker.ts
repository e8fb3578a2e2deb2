/** Only a page, a simulated one or a worker has both. A server is to be left as it is. */
export const isPageOrWorker = (): boolean =>
  'addEventListener' in globalThis && ('document' in globalThis || 'importScripts' in globalThis);
