import { appWith, PERIOD } from './named-polls.js';

export function htmxAppWith(htmx) {
  function add(html) {
    document.body.insertAdjacentHTML('beforeend', html);
    const element = document.body.lastElementChild;
    htmx.process(element);
    return element;
  }

  return appWith({
    poll: (name) => add(`<p hx-get="/api/${name}" hx-trigger="load, every ${PERIOD}ms"></p>`),
    save: () => add('<button hx-post="/api/paused">Save</button>').click(),
  });
}
