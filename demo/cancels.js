/** Calls back with each timeout or interval that the visitor cancels in the inspector, and all of that click. */
export function onCancel(callback) {
  const inspector = document.getElementById('inspector');
  const runtime = FrameTimers.getRuntime();
  // The other kinds count their handles apart, and so may have the same ones.
  const pending = () =>
    runtime.pending().filter(({ kind }) => kind === 'timeout' || kind === 'interval');
  let before;
  inspector.addEventListener('click', () => (before = pending()), true);
  inspector.addEventListener('click', () => {
    const left = new Set(pending().map(({ handle }) => handle));
    const cancelled = before.filter(({ handle }) => !left.has(handle));
    for (const timer of cancelled) callback(timer, cancelled);
  });
}
