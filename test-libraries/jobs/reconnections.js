/* Clients that must stay connected until their server goes down, and come back when it does. */
import { Server as SocketIoServer } from 'socket.io';
import { startBroker } from '../support/mqtt-broker.js';
import { acceptSockets, dropWhenSilent } from '../support/sockets.js';
import * as standIns from '../support/stand-ins.js';
import { ASLEEP, LATE, WAKE_EVERY } from '../support/timeline.js';
import { cameWithin, unless } from '../support/verdicts.js';

/** The limit has room for the longest back-off, which is Centrifugo's 20 s. */
const BRIEF = { from: LATE, to: LATE + 10, limit: 25 };
/** Retries that go on for over a minute are routine, and may wait for the next wake-up. */
const LONG = { from: ASLEEP + 15, to: LATE + 55, limit: WAKE_EVERY + 10 };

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

function reconnection(name, app, listen, { from, to, limit }) {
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
  reconnection('mqtt-long-outage', 'mqtt', mqtt, LONG),
  reconnection('centrifuge', 'centrifuge', centrifugo, BRIEF),
];
