import Hls from 'hls.js';

const BUFFER_SECONDS = 2;

/**
 * While its buffer is short, as on a busy machine, the library goes from one segment to the next with
 * no timer. So the job is to load more after the buffer has been full, three times.
 */
export async function hls({ stream }) {
  const audio = document.createElement('audio');
  const player = new Hls({
    maxBufferLength: BUFFER_SECONDS,
    maxMaxBufferLength: BUFFER_SECONDS,
    enableWorker: false,
  });
  player.loadSource(stream);
  player.attachMedia(audio);
  await audio.play();
  return () =>
    new Promise((resolve) => {
      let wasFull = false;
      let refills = 0;
      player.on(Hls.Events.FRAG_BUFFERED, () => {
        if (wasFull && ++refills === 3) resolve();
        wasFull = player.mainForwardBufferInfo.len > BUFFER_SECONDS;
      });
    });
}

/** A look-ahead scheduler, as in any metronome. */
export async function webAudio() {
  const context = new AudioContext();
  await context.resume();
  let nextNoteAt = context.currentTime;
  let onNote = () => {};
  setInterval(() => {
    for (; nextNoteAt < context.currentTime + 0.1; nextNoteAt += 0.25) {
      const note = new OscillatorNode(context);
      note.connect(new GainNode(context, { gain: 0 })).connect(context.destination);
      note.start(nextNoteAt);
      note.stop(nextNoteAt + 0.1);
      onNote();
    }
  }, 25);
  let notes = 0;
  return () => new Promise((resolve) => (onNote = () => ++notes === 8 && resolve()));
}
