// One dropout in a hundred leaves a payload that walks up to the next header, just as a frame with a wrong length does.
// A CRC tells the two apart, and so does recurrence: a writer that gets one length wrong gets others wrong too.
import { copyOf } from '../../bits/bytes.js';
import { hasProblem } from '../../items/item.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { differByOneBit, frameLengthAt, isSync, MAX_FRAME_BYTES, setField } from './header.js';
import { chains, findProven, type Lookahead, proveAnyFrame, startsWithPayload } from './proof.js';

/** Two wrong lengths within this many bytes are no coincidence. */
export const RECURRENCE_BYTES = 128 * 1024;

/** This records the last wrong `frame_length` that was taken for the writer's fault and not for a dropout. */
export interface WrongLength {
  position: number;
  declared: number;
  actual: number;
}

export function repeatsFault(frame: AdtsFrame, position: number, last: WrongLength | undefined): boolean {
  if (!last) return false;
  const declared = frame.header.frameLength;
  const sameRule = declared === last.declared || frame.bytes.length - declared === last.actual - last.declared;
  return sameRule || position - last.position < RECURRENCE_BYTES;
}

/**
 * Says whether the stored CRC fits the frame with its true length, as it does when the length was changed afterwards.
 */
export function crcFitsTrueLength(frame: AdtsFrame): boolean {
  if (frame.crcStatus !== 'mismatch') return false;
  const mended = copyOf(frame.bytes);
  setField(mended, 'frame_length', mended.length);
  return parseAdtsFrame(mended, frame.context).crcStatus === 'ok';
}

/** Says whether the first header after `frame` whose length leads nowhere has a wrong length too. */
export function recursAhead(lookahead: Lookahead, frame: AdtsFrame): boolean {
  const { bytes } = lookahead;
  let at = frame.bytes.length;
  while (at < RECURRENCE_BYTES && isSync(bytes, at) && chains(bytes, at)) at += frameLengthAt(bytes, at);
  return nextLengthError(lookahead, at, at + 1) !== undefined || sharesErrorWithNext(lookahead, frame);
}

/** Returns the frame that the lookahead starts with, if junk follows it and its length is as wrong as the next one's. */
export function proveBeforeJunk(lookahead: Lookahead): AdtsFrame | undefined {
  const { bytes, needsChain } = lookahead;
  if (needsChain || !isSync(bytes, 0) || chains(bytes, 0) || !startsWithPayload(lookahead)) return undefined;
  const lengthError = nextLengthError(lookahead, 1, MAX_FRAME_BYTES);
  return lengthError === undefined ? undefined : proveAnyFrame({ ...lookahead, lengthError }, 0);
}

function sharesErrorWithNext(lookahead: Lookahead, { bytes, header }: AdtsFrame): boolean {
  return nextLengthError(lookahead, bytes.length, MAX_FRAME_BYTES) === bytes.length - header.frameLength;
}

/** Returns by how much the first proven frame from `from` to before `to` is longer than it says, if its length is wrong. */
function nextLengthError(lookahead: Lookahead, from: number, to: number): number | undefined {
  const at = findProven(lookahead, from, to);
  const next = at < 0 ? undefined : proveAnyFrame(lookahead, at);
  return next && hasProblem(next, 'wrong-frame-length') ? next.bytes.length - next.header.frameLength : undefined;
}

/**
 * Says whether the length differs from the true one in a single bit of a protected header, which its CRC can confirm.
 */
export function mayBeFlippedBit({ header, bytes, crcStatus }: AdtsFrame): boolean {
  return crcStatus === 'mismatch' && differByOneBit(header.frameLength, bytes.length);
}
