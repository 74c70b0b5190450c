// Finds the spacing of ICY blocks in a rip that may start anywhere, use any interval, and hold one title or none.
import { findText, spells } from '../bits/bytes.js';
import { ByteWindow } from '../items/byte-window.js';
import { blockLength, hop, type IcySpacing, stripIcy } from './icy.js';
import type { FrameEvidence, Unwrapper, Wrapper, WrapperHints } from './wrapper.js';

const MIN_INTERVAL = 64;
const MAX_INTERVAL = 512 * 1024;
/** The likeliest spacings are put to the test of walking. A short file has few blocks to go by, but its trials are cheap. */
const TRIAL_BYTES = 6 * 1024 * 1024;
const MAX_TRIALS = 64;
const STRONG_TRIALS = 8;
/** This many blocks can be chance. */
const FEW_BLOCKS = 3;
const MAX_TITLES = 4;
const MAX_STRETCHED = 6;
const MAX_ZEROS = 64;
const MAX_HOPS = 64;
/** Among zeros, every interval fits. */
const MAX_CANDIDATES = 2048;

interface Candidate extends IcySpacing {
  /** Blocks were found from one end of the head to the other. */
  isWhole: boolean;
  blocks: number;
}

/** This finds ICY metadata whose interval a saved response header gives. It may lie around tags and containers. */
export const ANNOUNCED_ICY: Wrapper<'icy'> = { id: 'icy', phrase: 'with ICY', detect: announcedIcy };

/** This finds ICY metadata by its effect on the frames, in a rip that has no response header. */
export const ICY: Wrapper<'icy'> = { ...ANNOUNCED_ICY, detect: detectIcy };

function announcedIcy(head: Uint8Array, { icyInterval: interval }: WrapperHints): Unwrapper | undefined {
  if (!interval || interval < 1 || interval > MAX_INTERVAL) return undefined;
  const { blocks, reachesEnd } = hop(head, interval, interval, 3);
  return blocks === 3 || (blocks > 0 && reachesEnd) ? unwrapperOf({ interval, first: interval }) : undefined;
}

/** A spacing is believed if taking its blocks out makes frames walk that did not. */
function detectIcy(head: Uint8Array, { evidence }: WrapperHints): Unwrapper | undefined {
  const titles = titleBlocks(head);
  const aroundTitles = titles.flatMap((title) =>
    candidatesAt(head, title, MIN_INTERVAL, Math.min(MAX_INTERVAL, head.length)),
  );
  // Hopping back from a zero, a title's padding looks like an empty block. So at one interval, the title knows better.
  const settled = new Set(aroundTitles.filter(({ isWhole }) => isWhole).map(({ interval }) => interval));
  const candidates = [
    ...aroundTitles,
    ...aroundZeros(head, evidence).filter(({ interval }) => !settled.has(interval)),
  ].sort((a, b) => b.blocks - a.blocks || roundness(b) - roundness(a));
  const keyOf = ({ interval, first }: Candidate): string => `${interval} ${first}`;
  const distinct = [...new Map(candidates.map((candidate) => [keyOf(candidate), candidate])).values()];
  const likeliest = (isWhole: boolean): Candidate[] =>
    distinct
      .filter((candidate) => candidate.isWhole === isWhole)
      .slice(0, Math.min(MAX_TRIALS, Math.ceil(TRIAL_BYTES / head.length)));
  const trials = [...likeliest(true), ...likeliest(false)];
  const alone = titles.slice(0, 1).map((first) => ({ interval: Number.POSITIVE_INFINITY, first }));
  if (trials.length + alone.length === 0) return undefined;
  // One stray zero byte is no spacing. A title speaks for itself, also where it lies outside any whole frame.
  let most = Math.max(0, evidence.intactFrames(head).frames + (alone.length ? -0.1 : 1));
  let best: IcySpacing | undefined;
  const strong = [true, false].flatMap((isWhole) =>
    likeliest(isWhole)
      .filter(({ blocks }) => blocks > FEW_BLOCKS)
      .slice(0, STRONG_TRIALS),
  );
  // Among equals the first wins, so a spacing of one or two chance zeros comes after the title alone.
  for (const spacing of [...strong, ...alone, ...trials.filter(({ blocks }) => blocks <= FEW_BLOCKS)]) {
    const audio = stripped(head, spacing);
    const { frames, bytes, span } = evidence.intactFrames(audio);
    if (frames <= most) continue;
    [best, most] = [spacing, frames];
    if (bytes === span && (strong.some((one) => one === spacing) || bytes === audio.length)) break;
  }
  return best && unwrapperOf(best);
}

/** Servers use intervals such as 8192 and 16000. */
function roundness({ interval }: IcySpacing): number {
  return Number(interval % 512 === 0 || interval % 500 === 0);
}

function unwrapperOf(spacing: IcySpacing): Unwrapper {
  return (input, output) => stripIcy(input, output, spacing);
}

/** Where the first blocks with text start. */
function titleBlocks(head: Uint8Array): number[] {
  const starts: number[] = [];
  for (
    let text = findText(head, 'Stream', 1);
    text > 0 && starts.length < MAX_TITLES;
    text = findText(head, 'Stream', text + 1)
  ) {
    if (blockLength(head, text - 1) > 1 && !spells(head, text - 2, "';")) starts.push(text - 1);
  }
  return starts;
}

/** A block with no text is one zero byte, which makes its frame a byte longer than its header says. */
function aroundZeros(head: Uint8Array, evidence: FrameEvidence): Candidate[] {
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

/** The intervals in a range at which further blocks are found, hopping both ways from the one at `anchor`. */
function candidatesAt(head: Uint8Array, anchor: number, from: number, to: number): Candidate[] {
  const candidates: Candidate[] = [];
  const after = anchor + blockLength(head, anchor);
  for (let interval = from; interval <= to && candidates.length < MAX_CANDIDATES; interval++) {
    let first = anchor;
    while (first > interval && head[first - interval - 1] === 0) first -= interval + 1;
    if (first === anchor && !blockLength(head, after + interval)) continue;
    const onward = hop(head, anchor, interval, MAX_HOPS);
    const blocks = (anchor - first) / (interval + 1) + onward.blocks;
    const isWhole = first <= interval && (onward.reachesEnd || onward.blocks === MAX_HOPS);
    // Where a dropout comes before the anchor, the first block is left for the unwrapper to find.
    if (isWhole || blocks > 2)
      candidates.push({ interval, first: first <= interval ? first : undefined, isWhole, blocks });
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
