import { WebsocketProvider } from 'y-websocket';
import { Doc } from 'yjs';
import { SOCKET_URL } from '../page/server.js';

export default async function () {
  const provider = new WebsocketProvider(SOCKET_URL, 'room', new Doc());
  provider.awareness.setLocalStateField('user', 'someone');
  await new Promise((resolve) =>
    provider.on('status', ({ status }) => status === 'connected' && resolve()),
  );
}
