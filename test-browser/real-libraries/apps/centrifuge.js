import { Centrifuge } from 'centrifuge';
import { SOCKET_URL } from '../page/server.js';

export default async function () {
  const client = new Centrifuge(SOCKET_URL);
  client.on('error', () => {});
  client.connect();
  await client.ready();
}
