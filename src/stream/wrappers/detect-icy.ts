// Finds the rhythm of ICY blocks in a rip that may start anywhere, use any interval, and hold one title or none.
import { concat, findText } from '../../bits/bytes.js';
import { chainBreaks } from '../adts/detect.js';
import { blockLength, hop, type IcyRhythm, stripIcy } from './icy.js';
import type { Stripper } from './wrapper.js';

const MIN_INTERVAL = 16;
const MAX_INTERVAL = 512 * 1024;
/** So many of the likeliest rhythms are put to the test of walking. */
const TRIALS = 24;
const MAX_ANCHORS = 64;
const MAX_HOPS = 64;

interface Candidate extends IcyRhythm {
  /** Blocks were found from one end of the head to the other. */
  isWhole: boolean;
  blocks: number;
}

/** `interval` is what a saved response header announced, if there was one. */
export function announcedIcy(head: Uint8Array, interval: number | undefined): Stripper | undefined {
  if (!interval || interval < 1 || interval > MAX_INTERVAL) return undefined;
  const { blocks, reachesEnd } = hop(head, interval, interval, 3);
  return blocks === 3 || (blocks > 0 && reachesEnd) ? stripperOf({ interval, first: interval }) : undefined;
}

/** A rhythm is believed if taking its blocks out makes frames walk that did not. */
export function detectIcy(head: Uint8Array): Stripper | undefined {
  const title = firstTitle(head);
  const candidates =
    title < 0 ? aroundZeros(head) : candidatesAt(head, title, MIN_INTERVAL, Math.min(MAX_INTERVAL, head.length));
  const alone = title < 0 ? [] : [{ interval: Number.POSITIVE_INFINITY, first: title }];
  if (candidates.length + alone.length === 0) return undefined;
  const likeliest = (isWhole: boolean): Candidate[] =>
    candidates
      .filter((candidate) => candidate.isWhole === isWhole)
      .sort((a, b) => b.blocks - a.blocks)
      .slice(0, TRIALS / 2);
  // One stray zero byte is no rhythm. A title speaks for itself, also where it lies outside any whole frame.
  let fewest = chainBreaks(head, true).length + (title < 0 ? -1 : 1);
  let best: IcyRhythm | undefined;
  // Among equals the first wins, so a rhythm of one or two chance zeros comes after the title alone.
  const trials = [...likeliest(true), ...likeliest(false)];
  for (const rhythm of [
    ...trials.filter(({ blocks }) => blocks > 3),
    ...alone,
    ...trials.filter(({ blocks }) => blocks <= 3),
  ]) {
    const breaks = chainBreaks(stripped(head, rhythm), true).length;
    if (breaks < fewest) [best, fewest] = [rhythm, breaks];
    if (fewest === 0) break;
  }
  return best && stripperOf(best);
}

function stripperOf(rhythm: IcyRhythm): Stripper {
  return (input, output) => stripIcy(input, output, rhythm);
}

/** Where the first block with a title starts, or -1. */
function firstTitle(head: Uint8Array): number {
  let text = findText(head, "StreamTitle='", 1);
  while (text > 0 && blockLength(head, text - 1) <= 1) text = findText(head, "StreamTitle='", text + 1);
  return Math.max(-1, text - 1);
}

/** With no title, each block is one zero byte, which makes its frame a byte longer than its header says. */
function aroundZeros(head: Uint8Array): Candidate[] {
  const stretched = chainBreaks(head, false).filter(({ declared, actual }) => actual === declared + 1);
  return stretched.slice(0, 3).flatMap((frame, index) => {
    const next = stretched[index + 1];
    if (!next) return [];
    const zeros: number[] = [];
    for (let at = frame.at; at < frame.at + frame.actual && zeros.length < MAX_ANCHORS; at++)
      if (head[at] === 0) zeros.push(at);
    return zeros.flatMap((zero) =>
      candidatesAt(head, zero, Math.max(MIN_INTERVAL, next.at - zero - 1), next.at + next.actual - zero),
    );
  });
}

/** The intervals in a range at which further blocks are found, hopping both ways from the one at `anchor`. */
function candidatesAt(head: Uint8Array, anchor: number, from: number, to: number): Candidate[] {
  const candidates: Candidate[] = [];
  const after = anchor + blockLength(head, anchor);
  for (let interval = from; interval <= to; interval++) {
    let first = anchor;
    while (head[first - interval - 1] === 0) first -= interval + 1;
    if (first === anchor && !blockLength(head, after + interval)) continue;
    const onward = hop(head, anchor, interval, MAX_HOPS);
    const blocks = (anchor - first) / (interval + 1) + onward.blocks;
    const isWhole = first <= interval && (onward.reachesEnd || onward.blocks === MAX_HOPS);
    if (isWhole || blocks > 2) candidates.push({ interval, first, isWhole, blocks });
  }
  return candidates;
}

function stripped(head: Uint8Array, { interval, first }: IcyRhythm): Uint8Array {
  const parts: Uint8Array[] = [];
  let start = 0;
  for (let at = first; blockLength(head, at); at = start + interval) {
    parts.push(head.subarray(start, at));
    start = at + blockLength(head, at);
  }
  return concat([...parts, head.subarray(start)]);
}
