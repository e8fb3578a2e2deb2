import Hls from 'hls.js';

/** The buffer holds two seconds, so playing for five more needs the library's timers. */
export async function hls({ stream }) {
  const audio = document.createElement('audio');
  const player = new Hls({ maxBufferLength: 2, maxMaxBufferLength: 2, enableWorker: false });
  player.loadSource(stream);
  player.attachMedia(audio);
  await audio.play();
  return () => {
    const goal = audio.currentTime + 5;
    return new Promise(
      (resolve) => (audio.ontimeupdate = () => audio.currentTime > goal && resolve()),
    );
  };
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
