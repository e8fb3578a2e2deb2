/* Hears WebSockets close. A page has no list of them, so each is found as it is made or sends. */
import { watchCalls } from '../background/watch-calls.js';

const listeners = new Set<() => void>();
const known = new WeakSet<WebSocket>();
let undos: (() => void)[] = [];

const tellListeners = (): void => listeners.forEach((listener) => listener());

function follow(socket: WebSocket): void {
  if (known.has(socket)) return;
  known.add(socket);
  // A test's stand-in for a socket may have no events.
  const awaitClose = (): void => socket.addEventListener?.('close', tellListeners);
  // A try to connect that fails also ends in `close`.
  if (socket.readyState === 0) socket.addEventListener?.('open', awaitClose);
  else awaitClose();
}

/** Returns a function that stops it. */
export function onSocketClosed(listener: () => void): () => void {
  if (listeners.size === 0) {
    undos = [
      watchCalls(globalThis, 'WebSocket', follow),
      // A library such as socket.io saves the class as it loads.
      watchCalls(globalThis.WebSocket?.prototype, 'send', (_, socket: WebSocket) => follow(socket)),
    ];
  }
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) undos.forEach((undo) => undo());
  };
}
