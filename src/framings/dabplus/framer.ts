// This file turns a byte stream into DAB+ super frames and their units.
import { BitReader } from '../../bits/bit-reader.js';
import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { count } from '../../text/words.js';
import { readTag } from '../../wrappers/tags/read.js';
import { withSbrOf } from '../sbr-checks.js';
import { SUPER_FRAME_SECONDS, superFrameHeader } from './header.js';
import { findLock, findLockSlowly, isHeaderAt, type Lock } from './lock.js';
import { decodeSuperFrame, groupOf, type SuperFrame } from './super-frame.js';
import { type DabContext, parseDabUnit } from './unit.js';

/** After a bad super frame, the next good one is sought this far ahead: ten seconds at the highest bitrate. */
const LOOKAHEAD = 256 * 1024;
/** The end of the lookahead is searched again, since a good super frame may be cut off there. */
const SEARCH_OVERLAP = LOOKAHEAD / 16;

export function* readDabPlus(input: ByteWindow, output: Sequence, lock: Lock, { trueConfig }: ReadMode): Reader {
  let { size } = lock;
  let context: DabContext = { framing: 'dabplus', headerBytes: [], header: {}, trueConfig };
  /** Up to this position the grid, which is the super frames' size and alignment, is kept however bad they are. */
  let trustedUntil = 0;
  /** The last search found nothing, so the slow one is not worth repeating. */
  let hasLostSync = false;
  if (lock.at) output.junk(input, lock.at);
  for (let bytes = yield* input.look(size); bytes.length > 0; bytes = yield* input.look(size)) {
    if (output.isBatchFull()) yield PAUSE;
    const superFrame = bytes.length === size ? decodeSuperFrame(bytes) : undefined;
    if (superFrame && (superFrame.isWhole || input.position < trustedUntil)) {
      context = takeSuperFrame(input, output, superFrame, context);
      continue;
    }
    if (yield* readTag(input, output)) continue;
    const ahead = yield* input.look(LOOKAHEAD);
    const next: Lock | undefined = findLock(ahead) ?? (hasLostSync ? undefined : findLockSlowly(ahead));
    hasLostSync = !next;
    if (next && movesGrid(next, size)) {
      skipTo(input, output, ahead, next.at, size);
      size = next.size;
    } else if (superFrame) trustedUntil = input.position + bytesOnGrid(next, ahead);
    else skipTo(input, output, ahead, ahead.length, size);
  }
}

/** Says whether the next good super frame is out of step with those of `size` bytes, or starts a new bitrate here. */
function movesGrid(next: Lock, size: number): boolean {
  const isMisaligned = next.at % size !== 0;
  const changesBitrate = next.at === 0 && next.size !== size;
  return isMisaligned || changesBitrate;
}

/** Returns how far the grid can be kept: up to the next good super frame, or else through the bytes searched. */
function bytesOnGrid(next: Lock | undefined, ahead: Uint8Array): number {
  if (next) return Math.max(1, next.at);
  return ahead.length === LOOKAHEAD ? LOOKAHEAD - SEARCH_OVERLAP : ahead.length;
}

/** Reports the bytes up to `end` as a gap, where the grid has moved or the input ends inside a super frame. */
function skipTo(input: ByteWindow, output: Sequence, ahead: Uint8Array, end: number, size: number): void {
  if (end === 0) return;
  if (end < size && isHeaderAt(ahead, 0)) {
    output.gap(input, 'truncated-frame', end, `${end} of a super frame's ${count(size, 'byte')} are there`);
  } else output.junk(input, end, undefined, isHeaderAt(ahead, 0));
}

function takeSuperFrame(input: ByteWindow, output: Sequence, superFrame: SuperFrame, before: DabContext): DabContext {
  const { bytes, units, isWhole } = superFrame;
  const start = input.position;
  output.group(input, groupOf(superFrame));
  const first = units[0]?.start;
  let context = before;
  if (first === undefined) output.skipTime(SUPER_FRAME_SECONDS);
  else {
    const header = bytes.subarray(0, first);
    context = { ...before, headerBytes: Array.from(header), header: superFrameHeader(new BitReader(header)) };
    input.advance(first);
  }
  for (const { start: from, end, computed, holds } of units) {
    const unit = parseDabUnit(bytes.subarray(from, end), context, undefined, computed);
    output.frame(input, unit, isWhole || holds ? undefined : 'uncorrectable');
    context = withSbrOf(context, unit);
  }
  input.advance(start + bytes.length - input.position);
  return context;
}
