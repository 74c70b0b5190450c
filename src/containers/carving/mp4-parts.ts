// This file recognises what lies beside the audio in an MP4 file: boxes, and the NAL units of H.264 and HEVC.

import { bigEndian, byteAt, findText } from '../../bits/bytes.js';
import { latin1 } from '../../text/decode.js';
import { BOX_HEADER_BYTES } from '../mp4/boxes.js';
import type { CarvingData } from './data.js';

export type Mp4Part =
  /** The part is the header of an mdat box, whose data claims to end at `end`, if it says so. */
  | { kind: 'mdat'; length: number; end: number | undefined }
  /** The part is any other box. Of a box that reaches past the end of the file, it is only the header. */
  | { kind: 'box'; length: number }
  | { kind: 'video'; length: number; startsPicture: boolean };

const BOX_TYPES = new Set('ftyp styp moov moof mfra sidx ssix free skip wide uuid meta udta emsg prft'.split(' '));
/** Recorders write these until they know the size: "????", and the largest signed and unsigned numbers. */
const PLACEHOLDER_SIZES = [0x3f3f3f3f, 0x7fffffff, 0xffffffff];
const LARGE_HEADER_BYTES = 16;
/** This value in the size field means that a 64-bit size follows the type. */
const HAS_LARGE_SIZE = 1;
/** A larger size is a recorder's placeholder. */
const MAX_MDAT_BYTES = 2 ** 40;

const LENGTH_BYTES = 4;
const INSIDE_LENGTH = [1, 2, 3];
/** The first bytes of a mono unit with an audible `global_gain` would read as a greater length than this. */
const MAX_NAL_BYTES = 4 * 1024 * 1024;
/** This much of a NAL unit is searched for the byte sequences that it may not hold. */
const CHECKED_BYTES = 256;
/** This many NAL units in a row are not there by chance. */
const CONVINCING_CHAIN = 3;

/**
 * Returns the box or NAL unit at `at`. If the bytes before it are accounted for (`isInStep`), it is enough that another
 * part or a unit follows a NAL unit. Otherwise it takes a chain of them.
 */
export function mp4PartAt(
  data: CarvingData,
  at: number,
  isInStep: boolean,
  startsUnit: (at: number) => boolean,
): Mp4Part | undefined {
  const box = boxPartAt(data, at);
  if (box) return box;
  const first = nalAt(data, at);
  if (!first || (!isInStep && hasStartCode(data, at, first.length))) return undefined;
  if (!leadsOn(data, at + first.length, isInStep ? 1 : CONVINCING_CHAIN - 1, startsUnit)) return undefined;
  // The last zeros of a hole and the first bytes of the unit after it read as a length too.
  return !isInStep && INSIDE_LENGTH.some((skip) => startsUnit(at + skip)) ? undefined : first;
}

/** Says whether this many NAL units follow from `from` on, or fewer that lead to a box, a unit or the end. */
function leadsOn(data: CarvingData, from: number, nalUnits: number, startsUnit: (at: number) => boolean): boolean {
  for (let next = from, left = nalUnits; left > 0; left--) {
    if (next > data.size) return false;
    const nal = nalAt(data, next);
    if (!nal) return next === data.size || boxPartAt(data, next) !== undefined || startsUnit(next);
    next += nal.length;
  }
  return true;
}

/** Returns the NAL unit that the length and the header at `at` describe, whatever follows it. */
export function nalAt(data: CarvingData, at: number): Mp4Part | undefined {
  const head = data.peek(at, LENGTH_BYTES + 3);
  const size = bigEndian(head, 0, LENGTH_BYTES);
  if (size === 0 || size > MAX_NAL_BYTES) return undefined;
  const [first = 0, second = 0, third = 0] = head.subarray(LENGTH_BYTES);
  const forbiddenZeroBit = first >>> 7;
  const [avcType, hevcType] = [first & 0x1f, first >>> 1];
  const isAvc = avcType >= 1 && avcType <= 21;
  // The second byte of HEVC holds a layer, which is 0 or 1, and a temporal id counted from 1.
  const isHevc = first % 2 === 0 && (hevcType <= 40 || hevcType >= 62) && second < 16 && second % 8 > 0;
  if (forbiddenZeroBit || !(isAvc || isHevc)) return undefined;
  // In both codecs, the first bit of a slice header is set in the first slice of a picture.
  const startsPicture = isHevc ? hevcType <= 21 && third >= 0x80 : (avcType === 1 || avcType === 5) && second >= 0x80;
  return { kind: 'video', length: LENGTH_BYTES + size, startsPicture };
}

/** An encoder escapes two zeros that are followed by a 0 or a 1, so that no start code shows inside a NAL unit. */
function hasStartCode(data: CarvingData, at: number, length: number): boolean {
  const body = data.peek(at + LENGTH_BYTES, Math.min(length - LENGTH_BYTES, CHECKED_BYTES));
  return findText(body, '\0\0\0') >= 0 || findText(body, '\0\0\x01') >= 0;
}

function boxPartAt(data: CarvingData, at: number): Mp4Part | undefined {
  const header = data.peek(at, LARGE_HEADER_BYTES);
  // Nearly all tries end here, which spares them the decoding of a type.
  if (byteAt(header, 4) < 0x61 || byteAt(header, 5) < 0x61) return undefined;
  const type = latin1(header.subarray(4, BOX_HEADER_BYTES));
  const isLarge = bigEndian(header, 0, 4) === HAS_LARGE_SIZE;
  const [length, size] = isLarge
    ? [LARGE_HEADER_BYTES, bigEndian(header, BOX_HEADER_BYTES, 8)]
    : [BOX_HEADER_BYTES, bigEndian(header, 0, 4)];
  const isFilledIn = size > length && size < MAX_MDAT_BYTES && !PLACEHOLDER_SIZES.includes(size);
  if (type === 'mdat') return { kind: 'mdat', length, end: isFilledIn ? at + size : undefined };
  if (!BOX_TYPES.has(type)) return undefined;
  return { kind: 'box', length: size >= length && at + size <= data.size ? size : length };
}
