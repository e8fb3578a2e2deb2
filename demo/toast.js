import { onCancel } from './cancels.js';

const SHOWN_MS = 5000;

/** The toast's countdown and its bar share a scope, which waits while the pointer or focus is on it. */
export function offerToast(button) {
  const list = document.getElementById('toasts');
  const closers = new Map();
  /** A toast that has ended keeps its place while the pointer is on the list, or another would move under it. */
  function removeEnded() {
    if (list.matches(':hover')) return;
    for (const toast of list.querySelectorAll('.ended')) toast.remove();
  }
  list.addEventListener('pointerleave', removeEnded);
  onCancel(({ handle }) => closers.get(handle)?.());

  button.addEventListener('click', () => {
    const toast = document.getElementById('toast-parts').content.firstElementChild.cloneNode(true);
    const scope = FrameTimers.createScope({ background: 'freeze', label: 'Toast' });
    const bar = toast.querySelector('progress');
    const close = () => {
      scope.dispose();
      closers.delete(countdown);
      toast.classList.add('ended');
      removeEnded();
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
    const countdown = scope.setTimeout(close, SHOWN_MS);
    closers.set(countdown, close);
    scope.observeFrames(({ delta }) => (bar.value -= delta / SHOWN_MS));
    list.append(toast);
    list.scrollTop = list.scrollHeight;
  });
}
