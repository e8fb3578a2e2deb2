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
    env: {
      ...display,
      // With no session bus to find, GTK would start one that outlives the browser.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      // A virtual display has no GPU, and emulating one takes more than a core.
      WEBKIT_DISABLE_DMABUF_RENDERER: '1',
    },
  });
  const isUp = () => sendCommand('GET', `${base}/status`).catch(() => false);
  await child.during(waitUntil(isUp, 'WebKitWebDriver', START_MS));

  const options = args.length > 0 && {
    'webkitgtk:browserOptions': { args: ['--automation', ...args] },
  };
  const { sessionId } = await sendCommand('POST', `${base}/session`, {
    capabilities: { alwaysMatch: { ...options } },
  });
  const session = `${base}/session/${sessionId}`;
  const ownHandle = await sendCommand('GET', `${session}/window`);
  const otherHandles = new Set();
  let currentHandle = ownHandle;

  async function switchTo(handle) {
    if (handle !== currentHandle) await sendCommand('POST', `${session}/window`, { handle });
    currentHandle = handle;
  }

  async function post(path, body = {}, handle = ownHandle) {
    await switchTo(handle);
    return sendCommand('POST', `${session}/${path}`, body);
  }

  // WebKit times a script with the page's own `setTimeout`, unless there is no limit.
  await post('timeouts', { script: null });
  await post('window/rect', WINDOW);

  return {
    navigate: (url) => post('url', { url }),
    run: (expression) => post('execute/sync', { script: `return ${expression}`, args: [] }),
    hide: () => post('window/minimize'),
    show: () => post('window/rect', WINDOW),
    clickAt: (x, y) => post('actions', { actions: clickActions(x, y) }),
    press: (keys) => post('actions', { actions: keyActions(keys) }),
    async nextDialog() {
      const text = () => sendCommand('GET', `${session}/alert/text`);
      await waitUntil(() => text().catch(() => false), 'a dialog');
      return { dismiss: () => post('alert/dismiss') };
    },
    async openOtherTab(url) {
      // A new tab could never be shown, so a window stands in for it.
      const { handle } = await post('window/new', { type: 'window' });
      otherHandles.add(handle);
      await post('url', { url }, handle);
      async function show() {
        for (const other of otherHandles) {
          if (other !== handle) await post('window/minimize', {}, other);
        }
        await post('window/rect', WINDOW, handle);
      }
      async function close() {
        otherHandles.delete(handle);
        await switchTo(handle);
        await sendCommand('DELETE', `${session}/window`);
      }
      return { show, close };
    },
    openPlaywrightPage() {
      throw new Error('Playwright cannot drive WebKitGTK.');
    },
  };
}
