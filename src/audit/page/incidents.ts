import { watchCalls } from '../../background/watch-calls.js';
import type { Incident } from './protocol.js';

/** Tells of each uncaught error, and each socket that was open and has closed. */
export function watchIncidents(tell: (type: Incident['type'], text: string) => void): void {
  const describe = (reason: unknown): string =>
    reason instanceof Error || Object(reason) !== reason ? String(reason) : 'an object was thrown';
  addEventListener('error', ({ error, message }) => tell('error', describe(error ?? message)));
  addEventListener('unhandledrejection', ({ reason }) => tell('error', describe(reason)));

  const { addEventListener: listen } = EventTarget.prototype;
  watchCalls(globalThis, 'WebSocket', (socket: WebSocket) => {
    const onClose = (): void => tell('socket', socket.url);
    listen.call(socket, 'open', () => listen.call(socket, 'close', onClose));
    return socket;
  });
}
