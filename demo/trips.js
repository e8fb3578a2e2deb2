import { TICK_MS } from './clock.js';
import { count, seconds } from './words.js';

function describeAlarm({ name, away: { alarms }, alarmTimeLeft }) {
  if (alarms) return `The alarm rang ${['once', 'twice'][alarms - 1] ?? count(alarms, 'time')}.`;
  // A browser does not tell how long its own timers have left.
  if (!alarmTimeLeft) return 'The alarm did not ring.';
  const timeLeft = alarmTimeLeft();
  if (timeLeft === undefined) return 'You cancelled the alarm.';
  if (name === 'freeze') return `The alarm kept the ${seconds(timeLeft)} it had left.`;
  return timeLeft ? 'The alarm was not yet due.' : 'The alarm waited, and rang on your return.';
}

/** After each trip to another tab, says what every clock was seen to do. */
export function watchTrips(clocks) {
  let leftAt = document.hidden ? performance.now() : undefined;

  function leave() {
    leftAt = performance.now();
    for (const { away } of clocks) Object.assign(away, { ticks: 0, alarms: 0 });
  }

  function comeBack() {
    const duration = performance.now() - leftAt;
    // The edges of a trip can take in one tick more than its length suggests.
    const due = Math.max(Math.floor(duration / TICK_MS), ...clocks.map(({ away }) => away.ticks));
    for (const clock of clocks) {
      const ticks = clock.away.ticks.toLocaleString('en');
      clock.tell(`${ticks} of ${count(due, 'tick')}`, describeAlarm(clock));
    }
    const ticksOf = (name) => clocks.find((clock) => clock.name === name).away.ticks;
    const others = clocks
      .filter(({ name, isStopped }) => ['doze', 'pause', 'run'].includes(name) && !isStopped)
      .map(({ name }) => `${ticksOf(name).toLocaleString('en')} under “${name}”`);
    document.getElementById('trip-headline').textContent =
      `You were away for ${seconds(duration)}.`;
    document.getElementById('trip-detail').textContent =
      `The browser’s own 100 ms interval got ${count(ticksOf('native'), 'tick')}. ` +
      `It got ${new Intl.ListFormat('en').format(others)}.`;
  }

  // Time in the back/forward cache counts for no timer, so there is no account to give of it.
  let isGone = false;
  addEventListener('pagehide', () => (isGone = true));

  // A tracer hears of the return before any overdue alarm rings.
  FrameTimers.getRuntime().trace(({ type }) => {
    if (type === 'background' && leftAt === undefined && document.hidden) leave();
    if (type !== 'foreground') return;
    if (leftAt !== undefined && !isGone) comeBack();
    leftAt = undefined;
    isGone = false;
  });
}
