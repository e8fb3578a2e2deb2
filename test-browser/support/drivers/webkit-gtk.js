import { waitUntil } from '../wait.js';
import { startVirtualDisplay } from './virtual-display.js';
import { clickActions, findFreePort, keyActions, sendCommand } from './webdriver.js';

const START_MS = 30_000;
const WINDOW = { width: 1280, height: 800 };

/** Playwright cannot drive WebKitGTK, so this speaks WebDriver to it. */
export async function startWebKitGtk({ executablePath, args, sandbox }) {
  const display = await startVirtualDisplay(sandbox);
  const port = await findFreePort();
  const base = `http://127.0.0.1:${port}`;
  const child = sandbox.spawn(executablePath, [`--port=${port}`, '--host=127.0.0.1'], {
    // With no session bus to find, GTK would start one that outlives the browser.
    env: { ...display, DBUS_SESSION_BUS_ADDRESS: 'disabled:', NO_AT_BRIDGE: '1' },
  });
  const isUp = () => sendCommand('GET', `${base}/status`).catch(() => false);
  await child.during(waitUntil(isUp, 'WebKitWebDriver', START_MS));

  const options = args.length > 0 && {
    'webkitgtk:browserOptions': { args: ['--automation', ...args] },
  };
  const { sessionId } = await sendCommand('POST', `${base}/session`, {
    capabilities: { alwaysMatch: { ...options } },
  });
  const post = (path, body = {}) =>
    sendCommand('POST', `${base}/session/${sessionId}/${path}`, body);

  // WebKit times a script with the page's own `setTimeout`, unless there is no limit.
  await post('timeouts', { script: null });
  await post('window/rect', WINDOW);

  const ownHandle = await sendCommand('GET', `${base}/session/${sessionId}/window`);
  async function inWindow(handle, act) {
    await post('window', { handle });
    await act();
    await post('window', { handle: ownHandle });
  }

  return {
    navigate: (url) => post('url', { url }),
    run: (expression) => post('execute/sync', { script: `return ${expression}`, args: [] }),
    hide: () => post('window/minimize'),
    show: () => post('window/rect', WINDOW),
    clickAt: (x, y) => post('actions', { actions: clickActions(x, y) }),
    press: (keys) => post('actions', { actions: keyActions(keys) }),
    async nextDialog() {
      const text = () => sendCommand('GET', `${base}/session/${sessionId}/alert/text`);
      await waitUntil(() => text().catch(() => false), 'a dialog');
      return { dismiss: () => post('alert/dismiss') };
    },
    async openOtherTab(url) {
      const { handle } = await post('window/new', { type: 'tab' });
      await inWindow(handle, () => post('url', { url }));
      const close = () => sendCommand('DELETE', `${base}/session/${sessionId}/window`);
      return { show: () => inWindow(handle, () => {}), close: () => inWindow(handle, close) };
    },
    openPlaywrightPage() {
      throw new Error('Playwright cannot drive WebKitGTK.');
    },
  };
}
