/** Calls back with each timer that the visitor cancels in the inspector. */
export function onCancel(callback) {
  const inspector = document.getElementById('inspector');
  const { pending } = FrameTimers.getRuntime();
  let before;
  inspector.addEventListener('click', () => (before = pending()), true);
  inspector.addEventListener('click', () => {
    const left = new Set(pending().map(({ handle }) => handle));
    before.filter(({ handle }) => !left.has(handle)).forEach((timer) => callback(timer));
  });
}
