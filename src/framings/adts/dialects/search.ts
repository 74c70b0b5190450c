import { byteAt } from '../../../bits/bytes.js';
import { holdsAdtsChain } from '../detect.js';
import { fieldOf, isSync, SYNC_BYTE, signatureAt, signatureConfig } from '../header.js';
import type { FoundDialect } from './dialect.js';
import { type Dialect, LAYOUTS, type LayoutName, measure, WORD_ORDERS, withWordsReversed } from './dialect.js';
import { standardFrame, walksExactly } from './translate.js';

// This file asks which small change, made throughout, lets the payloads walk. Every kind of change combines with every other.

/** A dialect is judged on this many frames, of which this share must walk exactly. */
const SAMPLE_FRAMES = 24;
const SAMPLE_BYTES = 48 * 1024;
const MIN_SHARE = 0.8;
/** It takes this many frames to show a dialect, unless the input has no others. */
const MIN_FRAMES = 3;
/** Fill and payloads hold lookalikes of a header, so this many of the commonest signatures are tried. */
const MAX_SIGNATURES = 3;

const ALIGNMENTS = [2, 4, 8, 16, 3, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15];
/** These ways to lay frames end to end come with the simplest first. */
const SHAPES: readonly Dialect[] = [{}, ...ALIGNMENTS.map((alignment) => ({ alignment }))].flatMap((fill) => [
  fill,
  ...(Object.keys(LAYOUTS) as LayoutName[]).map((layout) => ({ ...fill, layout })),
]);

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
  let [best, mostFrames]: [FoundDialect | undefined, number] = [undefined, 0];
  for (const [signature, places] of commonestHeaders(bytes)) {
    // The frame of the last header is judged only if the input ends with it.
    const starts = places.slice(0, SAMPLE_FRAMES);
    const needed = Math.max(
      MIN_SHARE * (starts.length - 1),
      starts[0] === 0 ? Math.min(MIN_FRAMES, starts.length) : MIN_FRAMES,
    );
    for (const shape of SHAPES) {
      const frames = starts.flatMap((start, at) => {
        const [length, stride] = measure(bytes, start, shape);
        return start + stride === (places[at + 1] ?? bytes.length) ? [bytes.subarray(start, start + length)] : [];
      });
      // One run of junk fills a frame up to some multiple or other.
      const { alignment } = shape;
      if (alignment && frames.filter(({ length }) => length % alignment).length < MIN_FRAMES) continue;
      if (frames.length < needed || frames.length <= mostFrames) continue;
      for (const fields of fieldChanges(frames[frames.length >>> 1] as Uint8Array)) {
        const dialect = { ...given, ...shape, ...fields };
        const exact = frames.filter((frame) => walksExactly(standardFrame(frame, dialect), dialect)).length;
        if (exact < needed) continue;
        if (exact > mostFrames) [best, mostFrames] = [{ dialect, signature }, exact];
        break;
      }
    }
  }
  return best;
}

/** Returns the places of the commonest headers, by signature. Eleven ones are all that MPEG audio asks of a syncword. */
function commonestHeaders(bytes: Uint8Array): [number, number[]][] {
  const places = new Map<number, number[]>();
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
    const signature = signatureAt(bytes, at);
    if (byteAt(bytes, at + 1) < 0xe0 || !signatureConfig(signature).sampleRate) continue;
    if (!places.get(signature)?.push(at)) places.set(signature, [at]);
  }
  return [...places].sort(([, a], [, b]) => b.length - a.length).slice(0, MAX_SIGNATURES);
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
