import { Client } from '@stomp/stompjs';
import { SOCKET_URL } from '../page/server.js';

export default async function () {
  await new Promise((onConnect) => new Client({ brokerURL: SOCKET_URL, onConnect }).activate());
}
