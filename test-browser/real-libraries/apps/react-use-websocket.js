import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
// The main module is CommonJS, and has the hook only as a default export.
import { useWebSocket } from 'react-use-websocket/dist/lib/use-websocket.js';
import { SOCKET_URL } from '../page/server.js';

function Status({ onOpen }) {
  return useWebSocket(SOCKET_URL, { heartbeat: true, onOpen }).readyState;
}

export default async function () {
  const root = createRoot(document.body.appendChild(document.createElement('div')));
  await new Promise((onOpen) => root.render(createElement(Status, { onOpen })));
}
