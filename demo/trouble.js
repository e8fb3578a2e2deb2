import { onCancel } from './cancels.js';
import { count, seconds } from './words.js';

const BURST_SIZE = 10_000;
const BURST_MS = 2000;
const BLOCK_MS = 1000;
const PROBE_MS = 100;

function say(text) {
  document.getElementById('outcome').textContent = text;
}

function burst() {
  const size = BURST_SIZE.toLocaleString('en');
  const startedAt = performance.now();
  let fired = 0;
  function onTimeout() {
    if (++fired === BURST_SIZE)
      say(`All ${size} fired, in ${seconds(performance.now() - startedAt)}.`);
  }
  for (let index = 1; index <= BURST_SIZE; index++)
    setTimeout(onTimeout, (index / BURST_SIZE) * BURST_MS);
  say(`${size} timeouts are set, spread over ${seconds(BURST_MS)}. Find them in the table.`);
}

function block() {
  say('Blocking…');
  // A timeout that is set in a frame runs after its paint, so the message shows first.
  requestAnimationFrame(() => setTimeout(blockAndCount));
}

function blockAndCount() {
  let ticks = 0;
  const probe = setInterval(() => ticks++, PROBE_MS);
  // Deadlines run in order, so this comes after every tick that the block could have left owing.
  setTimeout(() => {
    clearInterval(probe);
    say(
      `A ${PROBE_MS} ms interval missed ${BLOCK_MS / PROBE_MS} ticks, and made up ${ticks}: no stampede. The stall shows under Lateness.`,
    );
  }, BLOCK_MS);
  const until = performance.now() + BLOCK_MS;
  while (performance.now() < until);
}

function throwInCallback() {
  const error = new Error('Thrown on purpose');
  let reports = 0;
  function onError(event) {
    if (event.error === error) reports++;
  }
  addEventListener('error', onError);
  setTimeout(() => {
    throw error;
  }, PROBE_MS);
  setTimeout(() => {
    removeEventListener('error', onError);
    say(
      `The page’s error event got it ${reports === 1 ? 'once' : `${reports} times`}, and the next callback ran: it wrote this.`,
    );
  }, PROBE_MS);
}

/** As a component does that starts a timer each time that it is shown, and never clears it. */
function subscribeToPrices() {
  setInterval(function refreshPrices() {}, 3000);
}

const countLeaks = () =>
  FrameTimers.getRuntime()
    .pending()
    .filter(({ name }) => name === 'refreshPrices').length;

function leak() {
  subscribeToPrices();
  say(`${count(countLeaks(), 'interval')} leaked. Find the line in the table, and cancel it.`);
}

function tellOfCancel({ name }) {
  if (name === 'onTimeout') say('You cancelled timeouts of the burst, so not all will fire.');
  if (name !== 'refreshPrices') return;
  say(countLeaks() === 0 ? 'You found the leak.' : `${count(countLeaks(), 'interval')} left.`);
}

export function offerTrouble() {
  onCancel(tellOfCancel);
  document.getElementById('leak').addEventListener('click', leak);
  document.getElementById('burst').addEventListener('click', burst);
  document.getElementById('block').addEventListener('click', block);
  document.getElementById('throw').addEventListener('click', throwInCallback);
}
