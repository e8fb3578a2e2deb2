import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { json } from 'node:stream/consumers';

/** One WebDriver command. Not `fetch`, which gives up on a reply after five minutes. */
export async function sendCommand(method, url, body) {
  const payload = body && JSON.stringify(body);
  const [response] = await once(request(url, { method }).end(payload), 'response');
  const { value } = await json(response);
  if (response.statusCode !== 200) throw new Error(`WebDriver: ${value.error}. ${value.message}`);
  return value;
}

/** For a driver that cannot choose a port itself. */
export async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A mouse click, in the form that WebDriver and WebDriver BiDi share. */
export function clickActions(x, y) {
  const actions = [
    { type: 'pointerMove', x, y, duration: 0 },
    { type: 'pointerDown', button: 0 },
    { type: 'pointerUp', button: 0 },
  ];
  return [{ type: 'pointer', id: 'mouse', actions }];
}

const KEY_CODES = {
  Tab: '\uE004',
  Enter: '\uE007',
  Shift: '\uE008',
  Control: '\uE009',
  Escape: '\uE00C',
};

/** Presses keys together, by the names that Playwright gives them. */
export function keyActions(keys) {
  const press = (type) => (key) => ({ type, value: KEY_CODES[key] ?? key });
  const actions = [...keys.map(press('keyDown')), ...keys.toReversed().map(press('keyUp'))];
  return [{ type: 'key', id: 'keyboard', actions }];
}
