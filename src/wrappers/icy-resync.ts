// This file finds the next ICY block where the spacing breaks off, as after a dropout or where two rips were joined.
import { allZero, concat, findText } from '../bits/bytes.js';
import { blockLength, countBlocks, holdsText } from './icy-block.js';
import type { FrameEvidence } from './wrapper.js';

/** A frame that holds a block lies within this many bytes of it. */
export const FRAME_REACH = 8 * 1024;
/** Up to this many blocks in a row are counted to find where the spacing goes on. */
export const RESYNC_BLOCKS = 6;
/** Fewer blocks than this line up by chance. */
export const SURE_BLOCKS = 3;
export const MIN_INTERVAL = 64;
const MAX_STRETCHED = 4;
const MAX_ZEROS = 64;

export interface BlockSearch {
  bytes: Uint8Array;
  /** Blocks are sought up to this position. */
  limit: number;
  interval: number;
  /** The spacing so far puts the next block here. */
  expected: number | undefined;
  /** Without this, only titles and the spacing show a block. */
  evidence: FrameEvidence | undefined;
}

/** Returns the position of the first block that a title, a spacing or a frame shows. */
export function findBlock(search: BlockSearch): number | undefined {
  const { bytes, limit, expected } = search;
  const title = firstTitle(bytes.subarray(0, limit + FRAME_REACH));
  const stretched = stretchedFrames(search);
  const shown = [...stretched.flatMap(({ zeros }) => zeros), ...(title === undefined ? [] : [title])];
  const frameOf = (at: number): number => stretched.find(({ start, end }) => start <= at && at < end)?.start ?? at;
  // A frame that is a byte too long holds one block, so the surest spacing has it.
  const spaced = [expected, bestSpaced(search), respaced(search, shown)]
    .filter((at): at is number => at !== undefined && mayBeBlock(search, at))
    .filter((at, index, all) => all.findIndex((surer) => frameOf(surer) === frameOf(at)) === index);
  // Without a spacing, a choice between several zeros would be a guess.
  const lone = stretched.find(({ end, zeros }) => isOneRun(bytes, zeros) && spaced.every((at) => at >= end));
  const first = Math.min(...[title, ...spaced, lone?.zeros[0]].filter((at) => at !== undefined));
  return first <= limit ? first : undefined;
}

function firstTitle(bytes: Uint8Array): number | undefined {
  let text = findText(bytes, 'Stream', 1);
  while (text > 0 && !holdsText(bytes, text - 1)) text = findText(bytes, 'Stream', text + 1);
  return text > 0 ? text - 1 : undefined;
}

/** Returns the first empty block from which the most blocks follow at the interval. */
function bestSpaced({ bytes, limit, interval }: BlockSearch): number | undefined {
  if (!Number.isFinite(interval)) return undefined;
  let best: number | undefined;
  let most = SURE_BLOCKS - 1;
  for (let at = bytes.indexOf(0); at >= 0 && at <= limit && most < RESYNC_BLOCKS; at = bytes.indexOf(0, at + 1)) {
    const { blocks } = countBlocks(bytes, at, interval, RESYNC_BLOCKS);
    if (blocks > most) [best, most] = [at, blocks];
  }
  return best;
}

/** A zero of the audio can lie just where a block is due. Taking that out would break a frame. */
function mayBeBlock({ bytes, evidence }: BlockSearch, at: number): boolean {
  const length = blockLength(bytes, at);
  if (length !== 1 || !evidence) return length > 0;
  const [from, to] = [Math.max(0, at - FRAME_REACH), at + FRAME_REACH];
  const frames = (audio: Uint8Array): number => evidence.intactFrames(audio).frames;
  return frames(withoutByte(bytes, from, at, to)) >= frames(bytes.subarray(from, to));
}

/** Returns the first block of another spacing, which is the distance of two `shown` blocks, or of one from the last. */
function respaced(search: BlockSearch, shown: readonly number[]): number | undefined {
  const { bytes, expected } = search;
  const spacings = shown.flatMap((at) => {
    const earlier = shown.map((first) => ({ first, interval: at - first - blockLength(bytes, first) }));
    return [...(expected === undefined ? [] : [{ first: at, interval: at }]), ...earlier]
      .filter(({ interval }) => interval >= MIN_INTERVAL)
      .map((spacing) => ({ ...spacing, blocks: 1 + countBlocks(bytes, at, spacing.interval, RESYNC_BLOCKS).blocks }));
  });
  const [best] = spacings.sort((a, b) => b.blocks - a.blocks || a.first - b.first);
  if (!best || best.blocks < SURE_BLOCKS) return undefined;
  const stride = best.interval + 1;
  let { first } = best;
  while (first >= stride && bytes[first - stride] === 0 && mayBeBlock(search, first - stride)) first -= stride;
  return first;
}

/** Returns the first frames that are a byte too long, each with the zeros without which it would be intact. */
function stretchedFrames({ bytes, evidence }: BlockSearch): { start: number; end: number; zeros: number[] }[] {
  if (!evidence) return [];
  return evidence.stretchedFrames(bytes, MAX_STRETCHED).map(({ at: start, length }) => {
    const end = start + length;
    const zeros = Array.from({ length }, (_, index) => start + index)
      .filter((at) => bytes[at] === 0)
      .slice(0, MAX_ZEROS);
    return { start, end, zeros: zeros.filter((at) => evidence.isIntactFrame(withoutByte(bytes, start, at, end))) };
  });
}

/** Taking out any zero of one run gives the same frame. */
function isOneRun(bytes: Uint8Array, zeros: readonly number[]): boolean {
  return zeros.length > 0 && allZero(bytes, Math.min(...zeros), Math.max(...zeros));
}

function withoutByte(bytes: Uint8Array, from: number, at: number, to: number): Uint8Array {
  return concat([bytes.subarray(from, at), bytes.subarray(at + 1, to)]);
}
