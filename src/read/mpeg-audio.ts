// This file parses just enough of MP3, MP2 and MP1 to name them. Their sync is that of ADTS, with other layer bits.
import { byteAt } from '../bits/bytes.js';

const NAMES = ['', 'MP3', 'MP2', 'MP1'];
/** These bitrates are in kbit/s, by layer bits and then bitrate index. */
const MPEG1_BITRATES: readonly (readonly number[])[] = [
  [],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
];
const MPEG2_BITRATES = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG2_LAYER1_BITRATES = [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256];
const MPEG1_RATES = [44100, 48000, 32000];
/** These divide the MPEG-1 sample rate, by version bits: MPEG-2.5, reserved, MPEG-2 and MPEG-1. */
const RATE_DIVISORS = [4, 0, 2, 1];

// The layer bits count down, so these are their values.
const LAYER_I = 3;
const LAYER_III = 1;

/** This many frames in a row identify the codec where the bytes do not open with a frame. */
const CONVINCING_RUN = 5;
/** In a rip of a radio stream, each empty block of ICY metadata inside a frame makes it one byte longer. */
const MAX_ICY_BYTES = 8;

/** Returns "MP3", "MP2" or "MP1" if the bytes open with such frames, or hold a run of them as a cut capture does. */
export function mpegAudioName(bytes: Uint8Array): string | undefined {
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const opensWithFrames = at === 0 && hasRun(bytes, at, 2, 0);
    if (opensWithFrames || hasRun(bytes, at, CONVINCING_RUN, MAX_ICY_BYTES))
      return NAMES[(byteAt(bytes, at + 1) >>> 1) & 3];
  }
  return undefined;
}

function hasRun(bytes: Uint8Array, start: number, frames: number, slack: number): boolean {
  let at = start;
  for (let left = frames; left > 0; left--) {
    if (start === 0 && at > 0 && at >= bytes.length) return true;
    const header = headerNear(bytes, at, at === start ? 0 : slack, byteAt(bytes, start + 1));
    if (header < 0) return false;
    at = header + frameLength(bytes, header);
  }
  return true;
}

/** Returns where a header with this second byte lies, at `from` or up to `slack` bytes later, or -1. */
function headerNear(bytes: Uint8Array, from: number, slack: number, second: number): number {
  for (let at = from; at <= from + slack; at++) if (bytes[at + 1] === second && frameLength(bytes, at)) return at;
  return -1;
}

function frameLength(bytes: Uint8Array, at: number): number {
  const second = byteAt(bytes, at + 1);
  const third = byteAt(bytes, at + 2);
  const layer = (second >>> 1) & 3;
  const divisor = RATE_DIVISORS[(second >>> 3) & 3];
  const rate = MPEG1_RATES[(third >>> 2) & 3];
  if (bytes[at] !== 0xff || second < 0xe0 || !layer || !divisor || !rate) return 0;
  const bitrates = divisor === 1 ? MPEG1_BITRATES[layer] : layer === LAYER_I ? MPEG2_LAYER1_BITRATES : MPEG2_BITRATES;
  const bitsPerSample = ((bitrates?.[third >>> 4] ?? 0) * 1000 * divisor) / rate;
  if (!bitsPerSample) return 0;
  const padding = (third >>> 1) & 1;
  if (layer === LAYER_I) return (Math.floor(12 * bitsPerSample) + padding) * 4;
  return Math.floor((layer === LAYER_III && divisor > 1 ? 72 : 144) * bitsPerSample) + padding;
}
