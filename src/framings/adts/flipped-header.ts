// One flipped bit can make a header signal another configuration. This file tells that from a real change.
import { hasProblem, walksCleanly } from '../../items/item.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { differByOneBit, frameLengthAt, HEADER_BYTES, isSync, signatureAt } from './header.js';
import { chains, isBoundary, type Lookahead } from './proof.js';

/**
 * Returns the next frame, read with its neighbours' signature, if its own differs from theirs by one bit.
 * `proven` is the same frame as its own header describes it, if that reading walks.
 */
export function frameWithFlippedHeader(lookahead: Lookahead, proven: AdtsFrame | undefined): AdtsFrame | undefined {
  const { bytes, context } = lookahead;
  const length = frameLengthAt(bytes, 0);
  if (length <= HEADER_BYTES || !isBoundary(lookahead, length)) return undefined;
  const streamSignature = neighboursSignature(lookahead, length);
  if (streamSignature === undefined || !differByOneBit(streamSignature, signatureAt(bytes, 0))) return undefined;
  if (proven && prefersOwnHeader(lookahead, proven, length)) return undefined;
  const frame = parseAdtsFrame(bytes.subarray(0, length), { ...context, streamSignature });
  return hasNoOtherFault(frame) ? frame : undefined;
}

/** Returns the signature that the frames on both sides agree on. At the start of a stream, the next two must agree. */
function neighboursSignature({ bytes, signature: previous }: Lookahead, length: number): number | undefined {
  if (!isSync(bytes, length)) return previous;
  const next = signatureAt(bytes, length);
  const hasAnotherFlip = previous !== undefined && differByOneBit(next, previous) && next !== signatureAt(bytes, 0);
  if (hasAnotherFlip && !chains(bytes, length)) return previous;
  const isConfirmed = previous === undefined ? chains(bytes, length) : next === previous;
  return isConfirmed ? next : undefined;
}

/** Says whether the frame's own header is confirmed or plausible, or has a fault that is mended in another way. */
function prefersOwnHeader(lookahead: Lookahead, proven: AdtsFrame, length: number): boolean {
  if (proven.crcStatus === 'ok' || proven.context.crcMissing) return true;
  if (proven.crcStatus !== 'absent') return false;
  return mayBeConfigChange(lookahead, length) || hasProblem(proven, 'wrong-channel-config');
}

/** A real change is plausible at either end of a run of frames, and in a stream that changes back and forth. */
function mayBeConfigChange({ bytes, signature, isChanging }: Lookahead, length: number): boolean {
  const isFirstOrLast = signature === undefined || !isSync(bytes, length);
  const alternates = signatureAt(bytes, length + frameLengthAt(bytes, length)) === signatureAt(bytes, 0);
  return isFirstOrLast || isChanging || alternates;
}

/** The flipped bit is itself reported as a problem, so the frame may have that one. */
function hasNoOtherFault(frame: AdtsFrame): boolean {
  const blocksWalk = frame.blocks?.every((block) => !block.fault) ?? false;
  if (!blocksWalk || hasProblem(frame, 'wrong-channel-config')) return false;
  return walksCleanly(frame) || frame.problems.length === 1;
}
