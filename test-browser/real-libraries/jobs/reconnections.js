/* Clients that must stay connected until their server goes down, and come back when it does. */
import { Server as SocketIoServer } from 'socket.io';
import { startBroker } from '../support/mqtt-broker.js';
import { acceptSockets, dropWhenSilent } from '../support/sockets.js';
import * as standIns from '../support/stand-ins.js';
import { LATE, THROTTLED } from '../support/timeline.js';
import { cameWithin, unless } from '../support/verdicts.js';

/** This has room for the longest back-off, which is Centrifugo's 20 s. */
const LIMIT = 25;
const BRIEF = { from: LATE, to: LATE + 10 };
const LONG = { from: THROTTLED + 15, to: LATE + 55 };

function socketIo(server, isUp) {
  const io = new SocketIoServer(server.http, {
    allowRequest: (_, answer) => answer(null, isUp()),
  });
  io.on('connection', (socket) => {
    server.note('connected');
    socket.on('disconnect', () => server.note('dropped'));
  });
  server.onClose(() => io.engine.close());
  return { dropAll: () => io.sockets.sockets.forEach((socket) => socket.conn.close()) };
}

async function mqtt(server, isUp) {
  return acceptSockets(server, await startBroker(server), isUp);
}

function centrifugo(server, isUp) {
  function onSocket(socket) {
    dropWhenSilent(server, socket, 33);
    standIns.centrifugo(socket, server);
  }
  return acceptSockets(server, onSocket, isUp);
}

/** A proxy that accepts each socket, and closes it while the server behind it is down. */
function proxy(server, isUp) {
  return acceptSockets(server, (socket) => isUp() || socket.close());
}

function reconnection(name, app, listen, { from, to, limit = LIMIT }) {
  async function serve(server) {
    const { dropAll } = await listen(server, () => server.now() < from - 1 || server.now() >= to);
    server.until(from).then(dropAll);
    function judge() {
      const returns = server.times('connected').filter((at) => at >= to);
      return unless('dropped', server.times('dropped'), cameWithin(limit, to, returns), from - 1);
    }
    return { judge };
  }
  return { name, app, serve };
}

export const reconnections = [
  reconnection('socket-io', 'socket-io', socketIo, BRIEF),
  reconnection('socket-io-long-outage', 'socket-io', socketIo, LONG),
  reconnection('mqtt', 'mqtt', mqtt, BRIEF),
  // Firefox delays a socket whose handshakes have failed, by up to a minute.
  reconnection('mqtt-long-outage', 'mqtt', mqtt, { ...LONG, limit: 70 }),
  reconnection('centrifuge', 'centrifuge', centrifugo, BRIEF),
  reconnection('reconnect-loop', 'reconnect-loop', proxy, LONG),
];
