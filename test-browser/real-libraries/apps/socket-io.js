import { io } from 'socket.io-client';
import { next } from '../page/promises.js';

export default async function () {
  await next(io(), 'connect');
}
