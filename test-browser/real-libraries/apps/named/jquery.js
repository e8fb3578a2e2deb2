import $ from 'jquery';
import { appWith, PERIOD } from '../../page/named-polls.js';

/** jQuery calls a `then` handler from a timeout of its own. */
function poll(name) {
  $.ajax(`/api/${name}`, { cache: false }).then(() => {
    setTimeout(() => poll(name), PERIOD);
  });
}

export default appWith({ poll, save: () => $.post('/api/paused') });
