// This file finds bitrate and alignment. DAB+ has no sync word and no bitrate field, so only its checks can show them.
import { allZero } from '../../bits/bytes.js';
import { FIRE_BYTES, fireSyndrome } from './fire-code.js';
import { unitBounds } from './header.js';
import { CODEWORD_BYTES, codewordErrors, DATA_BYTES } from './reed-solomon.js';
import { decodeSuperFrame, intactUnitCount, isOneOrdering } from './super-frame.js';

/** A super frame of `size` bytes starts at `at`. */
export interface Lock {
  at: number;
  size: number;
}

/**
 * The stride is the sub-channel's bitrate divided by 8 kbit/s, which is also the number of codewords in a super frame.
 */
const STRIDES = Array.from({ length: 24 }, (_, index) => index + 1);
const MAX_DATA_BYTES = STRIDES.length * DATA_BYTES;
/** Noise has 16 false headers in a MiB. The search gives up on data that has many more, since each is costly to try. */
const MAX_FALSE_HEADERS = 32;

export function isHeaderAt(bytes: Uint8Array, at: number): boolean {
  return (
    at + FIRE_BYTES <= bytes.length &&
    fireSyndrome(bytes, at) === 0 &&
    unitBounds(bytes, at, MAX_DATA_BYTES) !== undefined
  );
}

/** Finds the first super frame by way of a header that arrived intact. */
export function findLock(bytes: Uint8Array): Lock | undefined {
  for (let at = 0, headers = 0; at < bytes.length && headers < MAX_FALSE_HEADERS; at++) {
    if (!isHeaderAt(bytes, at)) continue;
    headers++;
    const stride = STRIDES.find((candidate) => decodesAt(bytes, at, candidate) || recursAt(bytes, at, candidate));
    if (stride) return earliest(bytes, { at, size: stride * CODEWORD_BYTES });
  }
  return undefined;
}

/** Tries each bitrate and alignment in the middle of the bytes, for a capture in which every header is damaged. */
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

/** Steps back along the grid to the first super frame, since damage can hide the first ones from the search. */
function earliest(bytes: Uint8Array, { at, size }: Lock): Lock {
  let first = at;
  for (let start = at - size; start >= 0; start -= size) {
    const superFrame = decodeSuperFrame(bytes.subarray(start, start + size));
    if (superFrame.isWhole || intactUnitCount(superFrame) > 0) first = start;
  }
  return { at: first, size };
}
