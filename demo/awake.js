const WORDS = {
  sound: 'it played sound',
  'picture-in-picture': 'it showed picture-in-picture',
  capture: 'it was capturing',
  window: 'it had a window open',
  WebRTC: 'it had a WebRTC connection',
  lock: 'it held a Web Lock',
  grace: 'of its grace',
};

/** Returns a function that ends it. */
function playTone() {
  const context = new AudioContext();
  const tone = new OscillatorNode(context, { frequency: 220 });
  tone.connect(new GainNode(context, { gain: 0.02 })).connect(context.destination);
  tone.start();
  return () => context.close();
}

function giveGrace() {
  FrameTimers.install({ grace: 5000 });
  return () => FrameTimers.install({ grace: 0 });
}

const STARTS = {
  tone: playTone,
  grace: giveGrace,
  task: () => FrameTimers.keepAwake({ label: 'demo' }),
};

export function offerAwake(panel) {
  for (const box of panel.querySelectorAll('input')) {
    let end;
    box.addEventListener('change', () => {
      end?.();
      end = box.checked ? STARTS[box.name]() : undefined;
    });
  }

  const reasons = new Set();
  let wasAway = false;
  FrameTimers.getRuntime().trace(({ type, awake }) => {
    for (const reason of awake) reasons.add(WORDS[reason] ?? 'it called keepAwake()');
    if (type === 'background') wasAway = true;
    if (type !== 'foreground' || !wasAway) return;
    panel.querySelector('output').textContent =
      reasons.size > 0
        ? `The page stayed awake because ${[...reasons].join(', and because ')}.`
        : 'Nothing kept the page awake.';
    reasons.clear();
    wasAway = false;
  });
}
