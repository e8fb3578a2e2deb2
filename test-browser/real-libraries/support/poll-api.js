/* One API by three protocols. Each call is noted by its name, which for a write is `save`. */
import { json } from 'node:stream/consumers';

/** `latencyOf(url)` is in ms. */
export function servePollApi(server, latencyOf = () => 0) {
  /** Each answer differs from the last, so that a library renders it. */
  function answer(name) {
    server.note(name);
    return server.all(name).length;
  }

  function route(path, reply) {
    server.route(path, async (request, response, query) => {
      const body = await json(request).catch(() => Object.fromEntries(query));
      response.setHeader('content-type', 'application/json');
      const text = JSON.stringify(reply(body, request));
      setTimeout(() => response.end(text), latencyOf(request.url));
    });
  }

  const execute = ({ operationName }) => ({ data: { [operationName]: answer(operationName) } });
  route('graphql', (body) => (Array.isArray(body) ? body.map(execute) : execute(body)));
  route('rpc', ({ id, method }) => ({ jsonrpc: '2.0', id, result: answer(method) }));
  route('api', (_, { method, url }) => ({
    count: answer(method === 'GET' ? url.split(/[/?]/)[2] : 'save'),
  }));
}
