// Builds xHE-AAC field by field, with noise for its audio. MediaInfo 23.04 finds the same channels and loudness in it.
import { join, noise } from './streams.js';

const bitsOf = (fields) =>
  fields
    .trim()
    .split(/\s+/)
    .map((field) => field.split(':').map(Number))
    .map(([value, width]) => value.toString(2).padStart(width, '0'))
    .join('');

/** Packs fields that are written as value:bits into whole bytes. */
export const packed = (fields) =>
  Buffer.from(
    bitsOf(fields)
      .match(/.{1,8}/g)
      .map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
  );

const asFields = (bytes) => Array.from(bytes, (byte) => `${byte}:8`).join(' ');

/** Puts a length in bytes before the fields, whose first part has four bits. */
function sized(fields, escapeBits) {
  const bytes = packed(fields);
  return `${bytes.length < 15 ? `${bytes.length}:4` : `15:4 ${bytes.length - 15}:${escapeBits}`} ${asFields(bytes)}`;
}

/** The outer fields say 48000 Hz and mono, whatever the UsacConfig says. */
export const usac = (config) => `31:5 10:6 3:4 1:4 ${config}`;

export const SCE = '0:2 0:1 1:1';
export const CPE = '1:2 0:1 1:1';
export const SBR = '0:3 5:4 9:4 1:1 1:1 2:2 1:1 2:2 2:2 2:2 1:1 1:1';
export const PRE_ROLL = '3:2 3:4 0:4 0:1 0:1';

export const loudnessExtension = (set) => `2:4 ${sized(set, 8)}`;

/** The peaks are -1 and -0.5, the program has -16 LKFS, and the range is 7 LU. */
const LOUDNESS = '0:6 1:6 0:6 0:7 1:1 672:12 1:1 656:12 2:4 3:2 2:4 1:4 167:8 2:4 3:2 6:4 28:8 1:4 3:2 0:1';
const MPS = '1:2 2:3 0:3 2:2 0:2 0:1 1:1 1:1 10:5 0:1';
const CONFIG = `3:5 3:3 2:5 1:4 ${PRE_ROLL} ${CPE} ${SBR} ${MPS} 1:1 1:2 ${loudnessExtension(LOUDNESS)} 7:4 2:4 513:16`;

/** This is stereo at 48000 Hz, which SBR and MPEG Surround make from a mono core at half that rate. */
export const STEREO_FROM_MONO = usac(CONFIG);

function immediatePlayoutUnit(preRollBytes) {
  const preRoll = packed(`${sized(CONFIG, 4)} 0:1 0:1 1:2 ${preRollBytes}:16 ${asFields(noise(preRollBytes))}`);
  const length = preRoll.length < 255 ? `${preRoll.length}:8` : `255:8 ${preRoll.length - 253}:16`;
  return join(packed(`1:1 1:1 0:1 ${length} ${asFields(preRoll)}`), noise(40));
}

/** Of these 20 units, every fifth is independent, and numbers 0 and 10 have a pre-roll of 50 and 350 bytes. */
export const USAC_UNITS = Array.from({ length: 20 }, (_, at) =>
  at % 10 ? join(Buffer.of(at % 5 ? 0 : 0x80), noise(60, at)) : immediatePlayoutUnit(50 + 30 * at),
);

/** Returns LOAS of version 0, which does not say where the config ends. Every tenth frame has the config. */
export function usacLoas(config, units) {
  return join(
    units.map((unit, at) => {
      const mux = at % 10 ? '1:1' : `0:1 0:1 1:1 0:6 0:4 0:3 ${config} 0:3 255:8 0:2`;
      const length = `${'255:8 '.repeat(Math.floor(unit.length / 255))}${unit.length % 255}:8`;
      const element = packed(`${mux} ${length} ${asFields(unit)}`);
      return join(packed(`0x2b7:11 ${element.length}:13`), element);
    }),
  );
}
