/* The small app of the first cards. It knows nothing of frame-timers, and runs in a frame of each. */
const tell = (deed) =>
  frameElement.dispatchEvent(
    new CustomEvent('deed', { detail: { deed, isHidden: document.hidden } }),
  );

setInterval(async function poll() {
  tell('polls');
  await fetch('demo/stats.json').then(
    (response) => response.json(),
    () => {},
  );
}, 1000);

setInterval(function save() {
  localStorage.setItem('frame-timers demo draft', Date.now());
  tell('saves');
}, 3000);

setInterval(function clock() {
  tell('ticks');
}, 1000);
