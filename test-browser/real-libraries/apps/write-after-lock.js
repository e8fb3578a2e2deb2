async function beat() {
  await navigator.locks.request('session', () => fetch('/beat', { method: 'POST' }));
  setTimeout(beat, 10_000);
}

export default beat;
