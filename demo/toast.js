const SHOWN_MS = 5000;

/** The toast's countdown and its bar share a scope, which waits while the pointer or focus is on it. */
export function offerToast(button) {
  button.addEventListener('click', () => {
    const toast = document.getElementById('toast-parts').content.firstElementChild.cloneNode(true);
    const scope = FrameTimers.createScope({ background: 'freeze', label: 'Toast' });
    const bar = toast.querySelector('progress');
    const close = () => {
      scope.dispose();
      toast.remove();
    };
    const holds = new Set();
    function holdBetween(start, end) {
      toast.addEventListener(start, () => {
        holds.add(start);
        scope.pause();
      });
      toast.addEventListener(end, () => {
        holds.delete(start);
        if (holds.size === 0) scope.resume();
      });
    }
    holdBetween('pointerenter', 'pointerleave');
    holdBetween('focusin', 'focusout');
    toast.querySelector('button').addEventListener('click', close);
    scope.setTimeout(close, SHOWN_MS);
    scope.observeFrames(({ delta }) => (bar.value -= delta / SHOWN_MS));
    document.getElementById('toasts').append(toast);
  });
}
