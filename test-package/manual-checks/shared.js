/* global host, runtime, callsOf, socket */
export const BUNDLE = '/dist/frame-timers.min.js';
export const ZONE = new URL('../../node_modules/zone.js/bundles/zone.umd.js', import.meta.url);
/** Picks out the sample that every recipe starts with. */
export const RECIPES = '= getRuntime()';

/** Goes before a sample whose own policy would go unnoticed under `auto`. */
export const ON_A_PAUSED_PAGE = `import { install } from 'frame-timers';
  install({ background: 'pause' });\n`;

export const FORM = `<form id="form">
  <input name="title" value=" Notes "><input name="tags" value="a"><input name="tags" value="b">
  <input name="due"><input name="q"><input name="page">
</form>`;

export const TOAST_APP = `<!doctype html><button>Save</button><script>
  document.querySelector('button').onclick = () => {
    const toast = document.body.appendChild(document.createElement('p'));
    toast.textContent = 'Saved';
    setTimeout(() => toast.remove(), 5000);
  };
</script>`;

export const isInstalled = () =>
  !String(setTimeout).includes('[native code]') && 'setImmediate' in self;

export async function countPingsWhileHidden() {
  host.hide();
  await host.advance(60_000);
  const pings = callsOf('send');
  socket.dispatchEvent(new Event('close'));
  const { policy } = runtime.pending().find(({ kind }) => kind === 'interval') ?? {};
  return { pings, policy };
}

/** Counts removals after a hidden minute, and just before and after five visible seconds. */
export async function watchToast() {
  const removals = [];
  for (const [state, ms] of [
    ['hide', 60_000],
    ['show', 4950],
    ['show', 100],
  ]) {
    host[state]();
    await host.advance(ms);
    removals.push(callsOf('remove').length);
  }
  return removals;
}
