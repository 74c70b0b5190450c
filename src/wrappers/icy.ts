// A block of ICY metadata follows each interval of audio bytes. This file takes the blocks out.
import type { ByteWindow, Reader } from '../items/byte-window.js';
import { countBlocks, holdsText, MAX_BLOCK_BYTES, takeBlock } from './icy-block.js';
import { FRAME_REACH, findBlock, MIN_INTERVAL, RESYNC_BLOCKS, SURE_BLOCKS } from './icy-resync.js';
import { type FrameEvidence, passOn } from './wrapper.js';

export const MAX_INTERVAL = 512 * 1024;

export interface IcySpacing {
  interval: number;
  /** This many bytes of audio come before the first block, if that is known. */
  first: number | undefined;
}

/** With `evidence`, the frames show the blocks wherever the spacing does not. */
export function* stripIcy(
  input: ByteWindow,
  output: ByteWindow,
  spacing: IcySpacing,
  evidence?: FrameEvidence,
): Reader {
  let { interval } = spacing;
  let distance = spacing.first ?? (yield* nextBlock(input, interval, undefined, evidence));
  /** This many bytes of audio have passed since the last block. */
  let run = 0;
  for (;;) {
    const step = distance ?? searchStep(interval);
    if (!(yield* passOn(input, output, step))) return;
    run += step;
    if (distance !== undefined) {
      if (evidence && run !== interval && (yield* isNewInterval(input, run, interval))) interval = run;
      const block = yield* takeBlock(input);
      if (!block) return;
      output.addEvent({ code: 'icy-metadata', ...block });
      run = 0;
    }
    distance = yield* nextBlock(input, interval, run === 0 ? interval : undefined, evidence);
  }
}

/** Returns how many bytes are passed on if a search finds no block. */
function searchStep(interval: number): number {
  return Number.isFinite(interval) ? Math.max(interval, FRAME_REACH) : FRAME_REACH;
}

/** Returns the distance to the next block, or undefined if there is none within a step. */
function* nextBlock(
  input: ByteWindow,
  interval: number,
  expected: number | undefined,
  evidence: FrameEvidence | undefined,
): Reader<number | undefined> {
  const step = searchStep(interval);
  if (expected !== undefined && Number.isFinite(expected)) {
    const ahead = yield* input.look(SURE_BLOCKS * (interval + MAX_BLOCK_BYTES));
    if (holdsText(ahead, expected) || countBlocks(ahead, expected, interval, SURE_BLOCKS).blocks === SURE_BLOCKS)
      return expected;
  }
  const bytes = yield* input.look(RESYNC_BLOCKS * (step + MAX_BLOCK_BYTES) + FRAME_REACH);
  return findBlock({ bytes, limit: step + FRAME_REACH, interval, expected, evidence });
}

/** Says whether more blocks go on from here at the distance of the last two than at the interval, as in another rip. */
function* isNewInterval(input: ByteWindow, distance: number, interval: number): Reader<boolean> {
  if (distance < MIN_INTERVAL || distance > MAX_INTERVAL) return false;
  const bytes = yield* input.look(SURE_BLOCKS * (Math.max(distance, searchStep(interval)) + MAX_BLOCK_BYTES));
  const blocksAt = (spacing: number): number => countBlocks(bytes, 0, spacing, SURE_BLOCKS).blocks;
  return blocksAt(distance) > blocksAt(interval);
}
