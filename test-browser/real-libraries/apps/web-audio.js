import { cueAt, tell } from '../page/server.js';
import { createFaintTone } from '../page/tone.js';

const BEAT = 0.25;
const LOOK_AHEAD = 0.1;

/** A metronome's look-ahead scheduler. A note whose time has passed is lost. */
export default async function ({ asleep, end }) {
  const context = new AudioContext();
  await context.resume();
  let nextNoteAt = context.currentTime;
  let played = 0;
  setInterval(() => {
    for (; nextNoteAt < context.currentTime + LOOK_AHEAD; nextNoteAt += BEAT) {
      if (nextNoteAt < context.currentTime) continue;
      const note = createFaintTone(context);
      note.start(nextNoteAt);
      note.stop(nextNoteAt + BEAT / 2);
      played++;
    }
  }, 25);
  cueAt(asleep).then(async () => {
    const from = context.currentTime;
    played = 0;
    await cueAt(end - 1);
    tell('notes', { played, due: Math.round((context.currentTime - from) / BEAT) });
  });
}
