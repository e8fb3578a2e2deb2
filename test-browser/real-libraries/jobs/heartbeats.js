/* Sockets that must stay open, with servers that drop a silent client, even where Chromium's own timers lose them. */
import { startBroker } from '../support/mqtt-broker.js';
import { acceptSockets, dropWhenSilent } from '../support/sockets.js';
import * as standIns from '../support/stand-ins.js';
import { keptComing, unless } from '../support/verdicts.js';

const stayedOpen = (server, limitMs) =>
  unless('dropped', server.times('dropped'), keptComing(limitMs, server.times('heard')));

function heartbeat(name, standIn, limitMs, { app, config } = {}) {
  function serve(server) {
    acceptSockets(server, (socket) => {
      dropWhenSilent(server, socket, limitMs);
      standIn(socket, server);
    });
    return { config, judge: () => stayedOpen(server, limitMs) };
  }
  return { name, app, serve, mustWork: true };
}

export const heartbeats = [
  heartbeat('ping-interval', standIns.pong, 30, { config: { seconds: 10 } }),
  heartbeat('ping-timeouts', standIns.pong, 30),
  heartbeat('ping-every-25s', standIns.pong, 50, { app: 'ping-interval', config: { seconds: 25 } }),
  heartbeat('ping-every-45s', standIns.pong, 55, { app: 'ping-interval', config: { seconds: 45 } }),
  heartbeat('phoenix', standIns.phoenix, 60),
  heartbeat('stomp', standIns.stomp, 30),
  heartbeat('y-websocket', standIns.yjs, 30),
  heartbeat('react-use-websocket', standIns.pong, 60),
  heartbeat('signalr', standIns.signalR, 30),
  {
    name: 'mqtt-without-worker',
    app: 'mqtt',
    mustWork: true,
    async serve(server) {
      acceptSockets(server, await startBroker(server));
      const config = { options: { timerVariant: 'native' } };
      return { config, judge: () => stayedOpen(server, 90) };
    },
  },
];
