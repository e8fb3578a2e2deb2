import mqtt from 'mqtt';
import { next } from '../page/promises.js';
import { SOCKET_URL } from '../page/server.js';

export default async function ({ options }) {
  const client = mqtt.connect(SOCKET_URL, options);
  client.on('error', () => {});
  await next(client, 'connect');
}
