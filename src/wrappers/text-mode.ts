// A transfer in text mode, as by FTP or on Windows, writes 0D 0A for every 0A. This file finds and undoes that.
import { byteAt, concat } from '../bits/bytes.js';
import type { ByteWindow, Reader } from '../items/byte-window.js';
import type { TransportEvent } from '../items/transport-event.js';
import { HTTP_CHUNKS } from './http-chunks.js';
import { id3v2Length } from './tags/id3v2.js';
import type { FrameEvidence, Unwrapper, Wrapper, WrapperHints } from './wrapper.js';

const CR = 0x0d;
const LF = 0x0a;
const TAB = 0x09;
const SPACE = 0x20;
/** In binary data one 0A in 256 follows a 0D, so this many do not by chance. */
const CONVINCING_PAIRS = 3;
/** Later damage can add a bare 0A. Each asks for this much more evidence. */
const PAIRS_PER_BARE_LF = 0.25;
/** A line end is taken for real text unless a control byte lies this near on both sides. */
const CONTEXT_BYTES = 24;
/** The frames in this many bytes are parsed, to see what undoing does to them. */
const TRIAL_BYTES = 64 * 1024;
/** The input is undone in steps of this size. The overlap holds a frame that starts in a step, even if it has doubled. */
const STEP_BYTES = 128 * 1024;
const OVERLAP_BYTES = 17 * 1024;

export const TEXT_MODE: Wrapper<'text-mode'> = {
  id: 'text-mode',
  phrase: 'after a text-mode transfer',
  detect: detectTextMode,
};

/** Returns the position of each 0D that stands before a 0A. */
export function carriageReturns(bytes: Uint8Array): number[] {
  const found: number[] = [];
  for (let at = bytes.indexOf(LF, 1); at >= 0; at = bytes.indexOf(LF, at + 1))
    if (bytes[at - 1] === CR) found.push(at - 1);
  return found;
}

export function withoutReturns(bytes: Uint8Array, returns: readonly number[] = carriageReturns(bytes)): Uint8Array {
  return concat([-1, ...returns].map((before, index) => bytes.subarray(before + 1, returns[index])));
}

export function addedReturn(offset: number): TransportEvent {
  return { code: 'text-mode', offset, length: 1 };
}

function detectTextMode(head: Uint8Array, hints: WrapperHints): Unwrapper | undefined {
  const returns = carriageReturns(head);
  const bare = bareLineFeeds(head);
  if (returns.length <= PAIRS_PER_BARE_LF * bare) return undefined;
  // A tag with a bare 0A, or a chunk of the right size, was added afterwards and comes off first.
  if (bareLineFeeds(head.subarray(0, id3v2Length(head, 0))) > 0 || HTTP_CHUNKS.detect(head, hints)) return undefined;

  const { evidence } = hints;
  const start = Math.max(0, (returns[0] ?? 0) - OVERLAP_BYTES);
  const trial = head.subarray(start, start + TRIAL_BYTES);
  const gain = evidence.intactFrames(withoutReturns(trial)).frames - evidence.intactFrames(trial).frames;
  const isBeyondChance = binaryPairs(head, returns) >= CONVINCING_PAIRS + PAIRS_PER_BARE_LF * bare;
  const isShown = isBeyondChance ? gain >= 0 : gain > 0 && bare === 0;
  return isShown ? (input, output) => undoTextMode(input, output, evidence) : undefined;
}

function bareLineFeeds(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) if (byteAt(bytes, at - 1) !== CR) count++;
  return count;
}

/** Counts the pairs that lie amid binary data. Equal surroundings count once, since silence repeats one frame. */
function binaryPairs(head: Uint8Array, returns: readonly number[]): number {
  const isControl = (byte: number): boolean => byte < SPACE && byte !== TAB && byte !== CR && byte !== LF;
  const surroundings = returns.flatMap((at, index) => {
    const before = head.subarray(Math.max(returns[index - 1] ?? 0, at - CONTEXT_BYTES), at);
    const after = head.subarray(at, Math.min(returns[index + 1] ?? head.length, at + CONTEXT_BYTES));
    return before.some(isControl) && after.some(isControl) ? [`${before.at(-1)} ${after[2]}`] : [];
  });
  return new Set(surroundings).size;
}

function* undoTextMode(input: ByteWindow, output: ByteWindow, evidence: FrameEvidence): Reader {
  /** These are the positions of the 0D bytes that belong to the audio, which may lie in the next step. */
  const own = new Set<number>();
  for (;;) {
    const bytes = yield* input.look(STEP_BYTES + OVERLAP_BYTES);
    if (bytes.length === 0) return;
    const start = input.position;
    const returns = carriageReturns(bytes);
    for (const at of ownReturns(bytes, returns, evidence)) own.add(start + at);
    for (const at of returns) {
      if (at >= STEP_BYTES || own.delete(start + at)) continue;
      input.forward(output, start + at - input.position);
      output.addEvent(addedReturn(input.offset));
      input.advance(1);
    }
    input.forward(output, start + Math.min(bytes.length, STEP_BYTES) - input.position);
  }
}

/**
 * Some programs leave an existing 0D 0A alone, so undoing it makes its frame a byte short. The 0D is kept if it is the
 * only one that makes the frame whole, since a guess could pass wrong audio as intact.
 */
function ownReturns(bytes: Uint8Array, returns: readonly number[], evidence: FrameEvidence): number[] {
  const undone = withoutReturns(bytes, returns);
  return evidence.shortenedFrames(undone).flatMap(({ at: start, length }) => {
    const end = start + length;
    const fitting = returns.filter((at, earlier) => {
      const place = at - earlier;
      if (place < start || place >= end) return false;
      return evidence.isIntactFrame(
        concat([undone.subarray(start, place), Uint8Array.of(CR), undone.subarray(place, end)]),
      );
    });
    return fitting.length === 1 ? fitting : [];
  });
}
