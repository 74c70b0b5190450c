// Finds bitrate and alignment. DAB+ has no sync word and no bitrate field, so only its checks can show them.
import { allZero } from '../../bits/bytes.js';
import { FIRE_BYTES, fireSyndrome } from './fire-code.js';
import { unitBounds } from './header.js';
import { CODEWORD_BYTES, codewordErrors, DATA_BYTES } from './reed-solomon.js';
import { decodeSuperFrame, holdingUnits, isOneOrdering } from './super-frame.js';

/** A super frame of `size` bytes starts at `at`. */
export interface Lock {
  at: number;
  size: number;
}

/** The sub-channel's bitrate over 8 kbit/s, which is also its number of codewords. */
const STRIDES = Array.from({ length: 24 }, (_, index) => index + 1);
const MAX_DATA_BYTES = STRIDES.length * DATA_BYTES;
/** Noise has 16 false headers in a MiB. Data made to look like headers throughout is given up on. */
const MAX_FALSE_HEADERS = 32;

export function isHeaderAt(bytes: Uint8Array, at: number): boolean {
  return (
    at + FIRE_BYTES <= bytes.length &&
    fireSyndrome(bytes, at) === 0 &&
    unitBounds(bytes, at, MAX_DATA_BYTES) !== undefined
  );
}

/** The first super frame, found by a header that arrived whole. */
export function findLock(bytes: Uint8Array): Lock | undefined {
  for (let at = 0, headers = 0; at < bytes.length && headers < MAX_FALSE_HEADERS; at++) {
    if (!isHeaderAt(bytes, at)) continue;
    headers++;
    const stride = STRIDES.find((candidate) => decodesAt(bytes, at, candidate) || recursAt(bytes, at, candidate));
    if (stride) return earliest(bytes, { at, size: stride * CODEWORD_BYTES });
  }
  return undefined;
}

/** For a capture in which every header is damaged: tries each bitrate and alignment in the middle of the bytes. */
export function findLockSlowly(bytes: Uint8Array): Lock | undefined {
  for (const stride of STRIDES) {
    const size = stride * CODEWORD_BYTES;
    const from = Math.max(0, (bytes.length >>> 1) - size);
    // Of any `stride` neighbouring offsets one starts a codeword, and a super frame then starts less than `stride` before it.
    for (let probe = from; probe < from + size; probe += stride) {
      if (
        probe + size > bytes.length + stride ||
        allZero(bytes, probe, probe + 2 * CODEWORD_BYTES) ||
        !codewordErrors(bytes, probe, stride)
      )
        continue;
      for (let at = Math.max(0, probe - stride + 1); at <= probe; at++)
        if (decodesAt(bytes, at, stride)) return earliest(bytes, { at, size });
    }
  }
  return undefined;
}

function decodesAt(bytes: Uint8Array, at: number, stride: number): boolean {
  const end = at + stride * CODEWORD_BYTES;
  if (end > bytes.length || !codewordErrors(bytes, at, stride)) return false;
  const superFrame = decodeSuperFrame(bytes.subarray(at, end));
  const { units, isWhole } = superFrame;
  // The last unit ends where the data does, so it is the one that confirms the bitrate.
  return (
    units.length > 0 &&
    (isWhole ? stride > 1 || isOneOrdering(superFrame.bytes, units) : units.every(({ holds }) => holds))
  );
}

/** Where reception is beyond Reed-Solomon throughout, a second header and the last unit's CRC show the size. */
function recursAt(bytes: Uint8Array, at: number, stride: number): boolean {
  const end = at + stride * CODEWORD_BYTES;
  return isHeaderAt(bytes, end) && (decodeSuperFrame(bytes.subarray(at, end)).units.at(-1)?.holds ?? false);
}

/** Damage can hide the first super frames from the search, so it steps back along the grid. */
function earliest(bytes: Uint8Array, { at, size }: Lock): Lock {
  let first = at;
  for (let start = at - size; start >= 0; start -= size) {
    const superFrame = decodeSuperFrame(bytes.subarray(start, start + size));
    if (superFrame.isWhole || holdingUnits(superFrame) > 0) first = start;
  }
  return { at: first, size };
}
