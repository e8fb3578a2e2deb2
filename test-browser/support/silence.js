const MP3_FRAME_BYTES = 417;
const MP3_FRAMES_A_SEGMENT = 39;
const headers = { 'access-control-allow-origin': '*' };
const SEGMENT_SECONDS = (MP3_FRAMES_A_SEGMENT * 1152) / 44_100;

/** Serves an HLS stream of silent MP3 segments, about a second each, and returns its path. */
export function serveSilentStream(browser, segments) {
  // MPEG-1 layer III at 128 kbit/s and 44.1 kHz. A frame whose data is all zeros is silence.
  const frame = Buffer.alloc(MP3_FRAME_BYTES);
  frame.set([0xff, 0xfb, 0x90, 0x00]);
  const path = browser.serve(Buffer.concat(Array(MP3_FRAMES_A_SEGMENT).fill(frame)), {
    type: 'audio/mpeg',
    headers,
  });
  const entries = Array.from(
    { length: segments },
    (_, index) => `#EXTINF:${SEGMENT_SECONDS},\n${path}?${index}`,
  );
  const playlist = ['#EXTM3U', '#EXT-X-TARGETDURATION:2', ...entries, '#EXT-X-ENDLIST'];
  return browser.serve(playlist.join('\n'), { type: 'application/vnd.apple.mpegurl', headers });
}

/** Serves a WAV file of silence, and returns its path. */
export function serveSilentFile(browser, seconds) {
  const rate = 8000;
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  header.writeUInt32LE(36 + rate * seconds, 4);
  header.writeUInt32LE(16, 16);
  // One channel of 8-bit samples.
  for (const [offset, value] of [
    [20, 1],
    [22, 1],
    [32, 1],
    [34, 8],
  ])
    header.writeUInt16LE(value, offset);
  for (const offset of [24, 28]) header.writeUInt32LE(rate, offset);
  header.writeUInt32LE(rate * seconds, 40);
  return browser.serve(Buffer.concat([header, Buffer.alloc(rate * seconds, 128)]), {
    type: 'audio/wav',
  });
}
