import { tell } from '../page/server.js';

/** Leaving the tab is the user's last activity. */
export default function ({ idleSeconds }) {
  let timer;
  function restart() {
    clearTimeout(timer);
    timer = setTimeout(() => tell('signed out'), idleSeconds * 1000);
  }
  restart();
  document.addEventListener('visibilitychange', restart);
}
