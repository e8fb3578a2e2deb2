/** Too faint to disturb anyone, but Chromium takes it for sound, and lifts its throttling. */
export function createFaintTone(context) {
  const tone = new OscillatorNode(context);
  tone.connect(new GainNode(context, { gain: 0.002 })).connect(context.destination);
  return tone;
}
