// One dropout in a hundred leaves a payload that walks up to the next header, just as a frame with a wrong length does.
// A CRC tells the two apart, and so does recurrence: a writer that gets one length wrong gets others wrong too.
import { copyOf } from '../../bits/bytes.js';
import { hasProblem } from '../../items/item.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { differByOneBit, frameLengthAt, isSync, setField } from './header.js';
import { chains, type Lookahead, proveFrame } from './proof.js';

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

/** Says whether the first header from `from` on whose length leads nowhere has a wrong length too. */
export function recursAhead(lookahead: Lookahead, from: number): boolean {
  const { bytes } = lookahead;
  let at = from;
  while (at < RECURRENCE_BYTES && isSync(bytes, at) && chains(bytes, at)) at += frameLengthAt(bytes, at);
  const next = isSync(bytes, at) ? proveFrame(lookahead, at) : undefined;
  return next !== undefined && hasProblem(next, 'wrong-frame-length');
}

/**
 * Says whether the length differs from the true one in a single bit of a protected header, which its CRC can confirm.
 */
export function mayBeFlippedBit({ header, bytes, crcStatus }: AdtsFrame): boolean {
  return crcStatus === 'mismatch' && differByOneBit(header.frameLength, bytes.length);
}
