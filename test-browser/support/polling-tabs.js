/* Tabs that poll one loopback server. A tab takes its orders from the server, so no driver need visit it. */
import { once } from 'node:events';
import { createServer } from 'node:http';

/** Runs in each tab. With no options it is a plain interval on native timers. */
async function runTab(origin, name, options, interval) {
  const ask = async (path, init) => (await fetch(`${origin}/${path}?tab=${name}`, init)).json();
  const tell = (what) => ask('tell', { method: 'POST', body: JSON.stringify(what) });
  if (!options) return setInterval(() => ask('run'), interval);

  const { poll } = await import('/dist/poll/index.js');
  /** One at a time, so that they reach the server in order. */
  let reports = Promise.resolve();
  let isAway = false;
  const ORDERS = {
    hang() {
      const end = Date.now() + 4 * options.timeout;
      while (Date.now() < end);
    },
    // Firefox does not cache a page that leaves with a request under way.
    async leave() {
      isAway = true;
      await reports;
      addEventListener('pageshow', ({ persisted }) => {
        isAway = false;
        tell({ persisted });
      });
      location.href = options.away;
    },
  };
  async function task({ signal }) {
    const { value, order } = await ask('run', { signal });
    ORDERS[order]?.();
    if (order === 'leave') await new Promise(() => {});
    return value;
  }
  const { background, timeout, user = null } = options;
  poll(task, {
    interval,
    timeout,
    background,
    shared: origin,
    user,
    onValue(value) {
      if (isAway) return;
      const report = { value, isHidden: document.hidden };
      reports = reports.then(() => tell(report)).then(({ order }) => void ORDERS[order]?.());
    },
    onError() {},
  });
}

/**
 * The result's `onRun(tab)` may return an order for that tab, or a promise that holds the response
 * back. A tab's `order` goes to it with its next value.
 */
export async function startPollingTabs(browser, interval) {
  const tabs = [];
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, origin);
    const tab = tabs[searchParams.get('tab')];
    let reply;
    if (pathname === '/run') {
      const value = site.runs.push({ tab, at: performance.now() });
      reply = { value, order: await site.onRun?.(tab) };
    } else if (pathname === '/away') {
      site.onAway?.();
    } else {
      const { value, isHidden, persisted } = JSON.parse((await request.toArray()).join('') || '{}');
      if (value) tab.values.push(value);
      tab.isHidden = isHidden;
      tab.wasCached ??= persisted;
      reply = { order: tab.order };
      tab.order = undefined;
    }
    response.writeHead(200, { 'access-control-allow-origin': '*' }).end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;

  const site = {
    origin,
    tabs,
    runs: [],
    async open(options) {
      const tab = { values: [] };
      const args = JSON.stringify([origin, tabs.push(tab) - 1, options, interval]);
      const opened = await browser.openOtherTab(
        browser.serve(`<!doctype html><script>(${runTab})(...${args})</script>`),
      );
      let closed;
      return Object.assign(tab, opened, { close: () => (closed ??= opened.close()) });
    },
    async close() {
      for (const tab of tabs) await tab.close?.();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return site;
}
