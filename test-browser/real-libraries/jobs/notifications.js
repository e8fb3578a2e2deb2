/* A page that shows a notification 1.5 s after each of many messages. */
import { acceptSockets } from '../support/sockets.js';
import { eachAnswered } from '../support/verdicts.js';

function notification(name, listen) {
  function serve(server) {
    let count = 0;
    listen(server, (send) =>
      server.every(4, () => {
        const message = String(count++);
        server.note('sent', message);
        send(message);
      }),
    );
    return { judge: () => eachAnswered(10, server.all('sent'), server.all('notified')) };
  }
  return { name, serve };
}

export const notifications = [
  notification('socket-notifications', (server, onClient) =>
    acceptSockets(server, (socket) => onClient((message) => socket.send(message))),
  ),
  notification('event-source-notifications', (server, onClient) =>
    server.route('events', (_, response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(':\n\n');
      onClient((message) => response.write(`data: ${message}\n\n`));
    }),
  ),
];
