/* The page's side of its server. It sets no timer, so it keeps its pace on any timers. */

export const SOCKET_URL = `ws://${location.host}/socket`;

export function tell(event, value) {
  return fetch(`/tell?${new URLSearchParams({ report: JSON.stringify([event, value]) })}`);
}

/** Resolves when the tab has been hidden for `seconds`. */
export const cueAt = (seconds) => fetch(`/cue?at=${seconds}`);

export const cueAfter = (seconds) => fetch(`/cue?after=${seconds}`);

/** Stands in for what keeps its pace under any policy: a user, a server, a visible tab. */
export async function onEachCue(seconds, action) {
  for (let count = 0; ; count++) {
    await cueAfter(seconds);
    await action(count);
  }
}
