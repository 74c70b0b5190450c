import { byteAt } from '../../../bits/bytes.js';
import { holdsAdtsChain } from '../detect.js';
import { fieldOf, HEADER_BYTES, isSync, SYNC_BYTE, signatureAt } from '../header.js';
import { MIN_BLOCK_BYTES } from '../proof.js';
import { type Dialect, LAYOUTS, type LayoutName, measure, type WordOrder, withWordsReversed } from './dialect.js';
import { standardFrame, walksExactly } from './translate.js';

// This file asks which small change, made throughout, lets the payloads walk. Every kind of change combines with every other.

/** A dialect is judged on this many frames, of which this share must walk exactly. */
const SAMPLE_FRAMES = 24;
const SAMPLE_BYTES = 48 * 1024;
const MIN_SHARE = 0.8;
/** It takes this many frames to show a dialect, unless the input has no others. */
const MIN_FRAMES = 3;
/** A stream may start inside a frame, so this many lookalikes of a header are tried. */
const MAX_STARTS = 32;

const WORD_ORDERS: readonly WordOrder[] = [2, 4, 3, 8].flatMap((size) =>
  Array.from({ length: size }, (_, phase) => ({ size, phase })),
);
const ALIGNMENTS = [2, 4, 8, 16, 3, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15];
/** These ways to lay frames end to end come with the simplest first. */
const SHAPES: readonly Dialect[] = [{}, ...ALIGNMENTS.map((alignment) => ({ alignment }))].flatMap((fill) => [
  fill,
  ...(Object.keys(LAYOUTS) as LayoutName[]).map((layout) => ({ ...fill, layout })),
]);

/** A stream's headers have this signature, as they are stored. */
export interface FoundDialect {
  dialect: Dialect;
  signature: number;
}

/** Returns the dialect under which most frames of the head walk, unless the standard does as well. */
export function findDialect(head: Uint8Array): FoundDialect | undefined {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const unswapped = bestDialect(sample, {});
  if (unswapped) return Object.keys(unswapped.dialect).length > 0 ? unswapped : undefined;
  for (const words of holdsAdtsChain(sample) ? [] : WORD_ORDERS) {
    const found = bestDialect(withWordsReversed(sample, words), { words });
    if (found) return found;
  }
  return undefined;
}

function bestDialect(bytes: Uint8Array, given: Dialect): FoundDialect | undefined {
  const starts = startsIn(bytes);
  let [best, mostFrames]: [FoundDialect | undefined, number] = [undefined, 0];
  for (const shape of SHAPES) {
    const frames = longestChain(bytes, starts, shape);
    const [first] = frames;
    if (!first || frames.length <= mostFrames) continue;
    for (const fields of fieldChanges(first)) {
      const dialect = { ...given, ...shape, ...fields };
      const exact = frames.filter((frame) => walksExactly(standardFrame(frame, dialect), dialect)).length;
      if (exact <= mostFrames || exact < MIN_SHARE * frames.length) continue;
      [best, mostFrames] = [{ dialect, signature: signatureAt(first, 0) }, exact];
    }
  }
  return best;
}

/** Returns the first places with eleven ones, which is all that MPEG audio asks of a syncword. */
function startsIn(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0 && starts.length < MAX_STARTS; at = bytes.indexOf(SYNC_BYTE, at + 1))
    if (byteAt(bytes, at + 1) >= 0xe0) starts.push(at);
  return starts;
}

/** Returns the most frames whose headers are alike and lead from one to the next, if they are enough to judge by. */
function longestChain(bytes: Uint8Array, starts: readonly number[], shape: Dialect): Uint8Array[] {
  let longest: Uint8Array[] = [];
  for (const start of starts) {
    const frames: Uint8Array[] = [];
    let at = start;
    while (frames.length < SAMPLE_FRAMES && signatureAt(bytes, at) === signatureAt(bytes, start)) {
      const [length, stride] = measure(bytes, at, shape);
      if (length < HEADER_BYTES + MIN_BLOCK_BYTES || at + length > bytes.length) break;
      frames.push(bytes.subarray(at, at + length));
      at += stride;
    }
    const isWholeInput = start === 0 && at === bytes.length;
    if (frames.length > longest.length && (frames.length >= MIN_FRAMES || isWholeInput)) longest = frames;
  }
  return longest;
}

/**
 * Returns the ways to put a header right, the smallest first. A missing CRC, too low a count of blocks and a wrong config
 * are found frame by frame, and so are not among them.
 */
function fieldChanges(header: Uint8Array): Dialect[] {
  const blocks = fieldOf(header, 'number_of_raw_data_blocks_in_frame');
  const counts = [{}, ...Array.from({ length: blocks }, (_, fewer) => ({ number_of_raw_data_blocks_in_frame: fewer }))];
  const flags = fieldOf(header, 'protection_absent') ? [{}, { protection_absent: 0 }] : [{}];
  const sync = isSync(header, 0) ? {} : { syncword: 0xfff, layer: 0 };
  return flags
    .flatMap((flag) => counts.map((count) => ({ ...sync, ...flag, ...count })))
    .map((trueFields) => (Object.keys(trueFields).length > 0 ? { trueFields } : {}));
}
