import { Aedes } from 'aedes';
import { createWebSocketStream } from 'ws';

/** Resolves to what hands it a WebSocket. It drops a client after one and a half keep-alives. */
export async function startBroker(server) {
  const broker = await Aedes.createBroker();
  broker.on('ping', () => server.note('heard'));
  server.onClose(() => broker.close());
  return (socket) => broker.handle(createWebSocketStream(socket));
}
