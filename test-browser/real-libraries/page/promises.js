import { SOCKET_URL } from './server.js';

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const next = (emitter, event) => new Promise((resolve) => emitter.once(event, resolve));

export function openSocket() {
  const socket = new WebSocket(SOCKET_URL);
  return new Promise((resolve) => (socket.onopen = () => resolve(socket)));
}
