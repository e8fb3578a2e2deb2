/* The DevTools protocol over the two pipes of `--remote-debugging-pipe`, which opens no port. */
import type { Readable, Writable } from 'node:stream';
import type { ConnectOverCDPTransport } from 'playwright-core';

const END_OF_MESSAGE = '\0';

/** Emulated focus keeps a tab visible, and Playwright 1.66 asks for it even with `noDefaults`. */
function withoutEmulatedFocus(message: { method?: string }): object {
  const isFocus = message.method === 'Emulation.setFocusEmulationEnabled';
  return isFocus ? { ...message, params: { enabled: false } } : message;
}

/** Sees each message of the browser before Playwright does, and says whether it has taken it. */
export type Intercept = (message: never, send: (message: object) => void) => boolean;

export function createPipeTransport(
  toBrowser: Writable,
  fromBrowser: Readable,
  intercept: Intercept,
): ConnectOverCDPTransport {
  const transport: ConnectOverCDPTransport = {
    send: (message) =>
      void toBrowser.write(JSON.stringify(withoutEmulatedFocus(message)) + END_OF_MESSAGE),
    close: () => void toBrowser.end(),
  };
  function receive(message: object): void {
    if (!intercept(message as never, transport.send)) transport.onmessage?.(message);
  }

  let unfinished = '';
  fromBrowser.setEncoding('utf8').on('data', (text: string) => {
    const messages = text.split(END_OF_MESSAGE);
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop()!;
    // Playwright expects the promises of one message to have settled before the next comes.
    for (const message of messages) setImmediate(receive, JSON.parse(message));
  });
  fromBrowser.on('close', () => setImmediate(() => transport.onclose?.()));
  // Each error is followed by that event.
  for (const pipe of [toBrowser, fromBrowser]) pipe.on('error', () => {});
  return transport;
}
