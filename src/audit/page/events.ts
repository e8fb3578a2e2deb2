/* Watches what the page does that a user could notice, and what goes wrong in it. */
import { watchCalls } from '../../background/watch-calls.js';
import { placeOf } from './place.js';
import type { PageEvent } from './protocol.js';

type Tell = (kind: PageEvent['kind'], text?: string) => void;

const nameOf = (address: unknown): string =>
  placeOf(new URL(`${address}`, document.baseURI), new URL(location.href));

function watchFailures(tell: Tell): void {
  const describe = (reason: unknown): string =>
    reason instanceof Error || Object(reason) !== reason ? String(reason) : 'an object was thrown';
  addEventListener('error', ({ error, message }) => tell('error', describe(error ?? message)));
  addEventListener('unhandledrejection', ({ reason }) => tell('error', describe(reason)));

  const { addEventListener: listen } = EventTarget.prototype;
  watchCalls(globalThis, 'WebSocket', (socket: WebSocket) => {
    const onClose = (): void => tell('close', nameOf(socket.url));
    listen.call(socket, 'open', () => listen.call(socket, 'close', onClose));
  });
}

/** An observer is called in a microtask, and so within the run that made the change. */
function watchHead(tell: Tell): void {
  const readIcons = (): string =>
    Array.from(document.querySelectorAll('link[rel~=icon]'), (link) =>
      link.getAttribute('href'),
    ).join();
  let [title, icons] = [document.title, readIcons()];
  new MutationObserver(() => {
    if (title !== document.title) tell('title', (title = document.title));
    if (icons !== readIcons()) tell('icon');
    icons = readIcons();
  }).observe(document.head ?? document, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ['href'],
  });
}

function watchNavigations(tell: Tell): void {
  // Firefox has had the Navigation API since version 147.
  globalThis.navigation?.addEventListener('navigate', ({ destination, downloadRequest }) => {
    const isSamePlace = destination.sameDocument && nameOf(destination.url) === nameOf(location);
    if (downloadRequest !== null) tell('download');
    else if (!isSamePlace) tell('navigation', nameOf(destination.url));
  });
  watchCalls(globalThis, 'open', (_, __, [url = '']) => tell('navigation', nameOf(url)));
}

function watchAlerts(tell: Tell): void {
  const calls: [owner: object | undefined, name: string, PageEvent['kind'], hasText?: true][] = [
    [globalThis, 'Notification', 'notification', true],
    [globalThis.ServiceWorkerRegistration?.prototype, 'showNotification', 'notification', true],
    [Navigator.prototype, 'vibrate', 'notification'],
    [Navigator.prototype, 'setAppBadge', 'icon'],
    [HTMLMediaElement.prototype, 'play', 'sound'],
    [AudioScheduledSourceNode.prototype, 'start', 'sound'],
    [AudioBufferSourceNode.prototype, 'start', 'sound'],
    [globalThis.SpeechSynthesis?.prototype, 'speak', 'sound'],
    [globalThis, 'alert', 'dialog', true],
    [globalThis, 'confirm', 'dialog', true],
    [globalThis, 'prompt', 'dialog', true],
  ];
  for (const [owner, name, kind, hasText] of calls) {
    watchCalls(owner, name, (_, __, [text]) =>
      tell(kind, hasText && typeof text === 'string' ? text : ''),
    );
  }
}

export function watchEvents(tell: Tell): void {
  watchFailures(tell);
  watchNavigations(tell);
  watchAlerts(tell);
  // A document that streams for ever has no `DOMContentLoaded`.
  const waitForBody = new MutationObserver(() => {
    if (document.body === null) return;
    waitForBody.disconnect();
    watchHead(tell);
  });
  waitForBody.observe(document, { subtree: true, childList: true });
}
