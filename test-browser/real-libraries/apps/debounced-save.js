import { type } from '../page/typing.js';

/** The user types until the tab is hidden, which leaves a save waiting. */
export default function () {
  let timer;
  function onInput(text) {
    clearTimeout(timer);
    timer = setTimeout(() => fetch('/save', { method: 'POST', body: text }), 300);
  }
  type(0.1, () => document.hidden, onInput);
}
