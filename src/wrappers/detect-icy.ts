// This file finds the spacing of ICY blocks in a rip that may start anywhere, use any interval, and hold no title.
import { findText } from '../bits/bytes.js';
import { ByteWindow } from '../items/byte-window.js';
import { type IcySpacing, MAX_INTERVAL, stripIcy } from './icy.js';
import { blockLength, countBlocks, holdsText } from './icy-block.js';
import { MIN_INTERVAL } from './icy-resync.js';
import type { FrameEvidence, Unwrapper, Wrapper, WrapperHints } from './wrapper.js';

/**
 * A trial strips one spacing and parses the frames. These limits allow a short file more trials, since they are cheap.
 */
const TRIAL_BYTES = 6 * 1024 * 1024;
const MAX_TRIALS = 64;
const STRONG_TRIALS = 8;
/** Up to this many blocks can line up by chance. */
const FEW_BLOCKS = 3;
/** This many blocks confirm the interval that a response header announces. */
const CONFIRMING_BLOCKS = 3;
const MAX_TITLES = 4;
const MAX_STRETCHED = 6;
const MAX_ZEROS = 64;
const MAX_COUNTED_BLOCKS = 64;
/** The candidates are limited, since every interval fits in a run of zeros. */
const MAX_CANDIDATES = 2048;

interface Candidate extends IcySpacing {
  /** Blocks were found from one end of the head to the other. */
  spansHead: boolean;
  blocks: number;
}

/** This finds ICY metadata whose interval a saved response header gives. It may lie around tags and containers. */
export const ANNOUNCED_ICY: Wrapper<'icy'> = { id: 'icy', phrase: 'with ICY', detect: announcedIcy };

/** This finds ICY metadata by its effect on the frames, in a rip that has no response header. */
export const ICY: Wrapper<'icy'> = { ...ANNOUNCED_ICY, detect: detectIcy };

function announcedIcy(head: Uint8Array, { icyInterval: interval, evidence }: WrapperHints): Unwrapper | undefined {
  if (!interval || interval < 1 || interval > MAX_INTERVAL) return undefined;
  const { blocks, reachesEnd } = countBlocks(head, interval, interval, CONFIRMING_BLOCKS);
  return blocks === CONFIRMING_BLOCKS || (blocks > 0 && reachesEnd)
    ? unwrapperOf({ interval, first: interval }, evidence)
    : undefined;
}

/** Detects ICY metadata by trial. A spacing is accepted if removing its blocks makes more frames parse. */
function detectIcy(head: Uint8Array, { evidence }: WrapperHints): Unwrapper | undefined {
  const titles = titleBlocks(head);
  const candidates = rankedCandidates(head, titles, evidence);
  const singleTitle = titles.slice(0, 1).map((first) => ({ interval: Number.POSITIVE_INFINITY, first }));
  if (candidates.length + singleTitle.length === 0) return undefined;
  const maxTrials = Math.min(MAX_TRIALS, Math.ceil(TRIAL_BYTES / head.length));
  const spanning = candidates.filter(({ spansHead }) => spansHead).slice(0, maxTrials);
  const partial = candidates.filter(({ spansHead }) => !spansHead).slice(0, maxTrials);
  const strong: IcySpacing[] = [spanning, partial].flatMap((group) =>
    group.filter(({ blocks }) => blocks > FEW_BLOCKS).slice(0, STRONG_TRIALS),
  );
  const weak = [...spanning, ...partial].filter(({ blocks }) => blocks <= FEW_BLOCKS);

  // A spacing must gain two frames, since one zero byte can be chance. With a title, it only has to lose none.
  const framesBefore = evidence.intactFrames(head).frames;
  let framesToBeat = Math.max(0, titles.length > 0 ? framesBefore - 1 : framesBefore + 1);
  let best: IcySpacing | undefined;
  // Among equals the first wins, so a spacing of one or two chance zeros comes after the single title.
  for (const spacing of [...strong, ...singleTitle, ...weak]) {
    const audio = stripped(head, spacing);
    const { frames, bytes, span } = evidence.intactFrames(audio);
    if (frames <= framesToBeat) continue;
    [best, framesToBeat] = [spacing, frames];
    const leavesNoGaps = bytes === span;
    const explainsEveryByte = bytes === audio.length;
    if (leavesNoGaps && (strong.includes(spacing) || explainsEveryByte)) break;
  }
  // Empty blocks may come before a single title.
  return (
    best && unwrapperOf(singleTitle.some((title) => title === best) ? { ...best, first: undefined } : best, evidence)
  );
}

/** Returns each spacing that the titles and the empty blocks suggest, those with the most blocks first. */
function rankedCandidates(head: Uint8Array, titles: readonly number[], evidence: FrameEvidence): Candidate[] {
  const aroundTitles = titles.flatMap((title) =>
    candidatesAt(head, title, MIN_INTERVAL, Math.min(MAX_INTERVAL, head.length)),
  );
  // Searching back from a zero, a title's padding looks like an empty block, so a title wins at the same interval.
  const settled = new Set(aroundTitles.filter(({ spansHead }) => spansHead).map(({ interval }) => interval));
  const candidates = [
    ...aroundTitles,
    ...aroundEmptyBlocks(head, evidence).filter(({ interval }) => !settled.has(interval)),
  ].sort((a, b) => b.blocks - a.blocks || roundness(b) - roundness(a));
  const keyOf = ({ interval, first }: Candidate): string => `${interval} ${first}`;
  return [...new Map(candidates.map((candidate) => [keyOf(candidate), candidate])).values()];
}

/** Returns 1 for a round interval and 0 for any other, since servers use intervals such as 8192 and 16000. */
function roundness({ interval }: IcySpacing): number {
  return Number(interval % 512 === 0 || interval % 500 === 0);
}

function unwrapperOf(spacing: IcySpacing, evidence: FrameEvidence): Unwrapper {
  return (input, output) => stripIcy(input, output, spacing, evidence);
}

/** Returns the positions of the first blocks that hold text. */
function titleBlocks(head: Uint8Array): number[] {
  const starts: number[] = [];
  for (
    let text = findText(head, 'Stream', 1);
    text > 0 && starts.length < MAX_TITLES;
    text = findText(head, 'Stream', text + 1)
  ) {
    if (holdsText(head, text - 1)) starts.push(text - 1);
  }
  return starts;
}

/**
 * Finds candidates from empty blocks. Each is one zero byte, which makes its frame a byte longer than its header says.
 */
function aroundEmptyBlocks(head: Uint8Array, evidence: FrameEvidence): Candidate[] {
  const stretched = evidence.stretchedFrames(head, MAX_STRETCHED);
  return stretched.slice(1).flatMap((next, index) => {
    const { at: start = 0, length = 0 } = stretched[index] ?? {};
    const zeros: number[] = [];
    for (let at = start; at < start + length && zeros.length < MAX_ZEROS; at++) if (head[at] === 0) zeros.push(at);
    return zeros.flatMap((zero) =>
      candidatesAt(head, zero, Math.max(MIN_INTERVAL, next.at - zero - 1), next.at + next.length - zero),
    );
  });
}

/** Returns the intervals from `from` to `to` at which more blocks lie before or after the one at `anchor`. */
function candidatesAt(head: Uint8Array, anchor: number, from: number, to: number): Candidate[] {
  const candidates: Candidate[] = [];
  const after = anchor + blockLength(head, anchor);
  for (let interval = from; interval <= to && candidates.length < MAX_CANDIDATES; interval++) {
    let first = anchor;
    while (first > interval && head[first - interval - 1] === 0) first -= interval + 1;
    if (first === anchor && !blockLength(head, after + interval)) continue;
    const onward = countBlocks(head, anchor, interval, MAX_COUNTED_BLOCKS);
    const blocks = (anchor - first) / (interval + 1) + onward.blocks;
    const spansHead = first <= interval && (onward.reachesEnd || onward.blocks === MAX_COUNTED_BLOCKS);
    // Where a dropout comes before the anchor, the first block is left for the unwrapper to find.
    if (spansHead || blocks > 2)
      candidates.push({ interval, first: first <= interval ? first : undefined, spansHead, blocks });
  }
  return candidates;
}

function stripped(head: Uint8Array, spacing: IcySpacing): Uint8Array {
  const [input, output] = [new ByteWindow(), new ByteWindow()];
  input.write(head);
  input.closed = true;
  stripIcy(input, output, spacing).next();
  return output.peek(output.available);
}
