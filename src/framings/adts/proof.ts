// A header is a claim, and the payload decides. These functions look at a bounded stretch of bytes and keep no state.
import { channelCount } from '../../aac/channels.js';
import { allZero } from '../../bits/bytes.js';
import { hasProblem, walksCleanly } from '../../items/item.js';
import { tagStartsAt } from '../../wrappers/tags/find.js';
import type { AdtsContext } from './context.js';
import { type AdtsFrame, parseAdtsFrame, walkedLength } from './frame.js';
import {
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isProtected,
  isSync,
  MAX_FRAME_BYTES,
  signatureAt,
} from './header.js';

/** What lies ahead, and what is known of the stream so far. */
export interface Lookahead {
  bytes: Uint8Array;
  /** The input ends where `bytes` does. */
  atEnd: boolean;
  context: AdtsContext;
  /** Of the last frame, if there was one. */
  signature: number | undefined;
  /** The last frame flagged a CRC that it did not have. */
  lacksCrc?: boolean;
  /** The last frame differed from the one before it. */
  isChanging?: boolean;
  /** So many syncs have been false that only one that leads to another is worth a walk. */
  needsChain?: boolean;
}

/** The shortest block, a silent mono one. */
const MIN_BLOCK_BYTES = 4;

/** Whether a header, a tag or the end of the input is at `at`. */
export function isBoundary({ bytes, atEnd }: Lookahead, at: number): boolean {
  if (at >= bytes.length) return atEnd && at === bytes.length;
  return isSync(bytes, at) || tagStartsAt(bytes, at, atEnd) || (atEnd && at === bytes.length - 1 && bytes[at] === 0xff);
}

/** Whether the header at `at` has a length that could hold a block and that leads to a header like itself. */
export function chains(bytes: Uint8Array, at: number): boolean {
  const signature = signatureAt(bytes, at);
  const length = frameLengthAt(bytes, at);
  return length >= HEADER_BYTES + MIN_BLOCK_BYTES && signatureAt(bytes, at + length) === signature;
}

/**
 * The frame at the sync at `at`, if some reading of it walks to an exact end.
 * One with a `wrong-frame-length` is a real frame's start, but may still be a dropout that mimics a wrong length.
 */
export function proveFrame(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { context } = lookahead;
  const signature = signatureAt(lookahead.bytes, at);
  const plain = proveReading(lookahead, at, context);
  // Now and then a payload walks both with and without two bytes of CRC. Then the frames around it decide.
  const tryWithoutCrc =
    isProtected(signature) && (!plain || (plain.crcStatus === 'mismatch' && lacksCrcs(lookahead, at)));
  const frame = (tryWithoutCrc && proveReading(lookahead, at, { ...context, crcMissing: true })) || plain;
  if (!frame) return proveInnerFrame(lookahead, at);
  const neighbours = [lookahead.signature ?? 0, signatureAt(lookahead.bytes, at + frame.bytes.length)];
  // A header that is wrong about its channels may differ from its neighbours in just that.
  const hasNeighbour = neighbours.some(
    (other) =>
      other === signature ||
      (other >>> 3 === signature >>> 3 && channelCount(other & 7) === frame.blocks?.[0]?.channels),
  );
  const alone = at === 0 && lookahead.atEnd && frame.bytes.length === lookahead.bytes.length;
  return hasNeighbour || alone || !hasProblem(frame, 'wrong-channel-config') ? frame : undefined;
}

/** Whether the frame before, or one of the next few, walks only without a CRC. */
function lacksCrcs({ bytes, context, lacksCrc }: Lookahead, at: number): boolean {
  for (let next = at, left = 4; left > 0 && chains(bytes, next) && !lacksCrc; left--) {
    next += frameLengthAt(bytes, next);
    const frame = bytes.subarray(next, next + frameLengthAt(bytes, next));
    if (walkedLength(frame, context) === frame.length) continue;
    if (walkedLength(frame, { ...context, crcMissing: true }) === frame.length) return true;
  }
  return lacksCrc ?? false;
}

function proveReading(lookahead: Lookahead, at: number, context: AdtsContext): AdtsFrame | undefined {
  const bytes = lookahead.bytes.subarray(at, at + MAX_FRAME_BYTES);
  const end = walkedLength(bytes, context);
  if (end === 0) return undefined;
  const declared = frameLengthAt(bytes, 0);
  const fits = end <= declared && declared <= bytes.length;
  if (fits && allZero(bytes, end, declared)) return parseAdtsFrame(bytes.subarray(0, declared), context);
  if (isBoundary(lookahead, at + end)) return parseAdtsFrame(bytes.subarray(0, end), context);
  if (!fits) return undefined;
  const merged = parseAdtsFrame(bytes.subarray(0, declared), { ...context, merged: true });
  return walksCleanly(merged) && !hasProblem(merged, 'wrong-channel-config') ? merged : undefined;
}

function proveInnerFrame({ bytes, context }: Lookahead, at: number): AdtsFrame | undefined {
  const outerHeader = isSync(bytes, at + HEADER_BYTES) ? HEADER_BYTES : headerLength(signatureAt(bytes, at));
  const length = frameLengthAt(bytes, at);
  const wraps = isSync(bytes, at + outerHeader) && frameLengthAt(bytes, at + outerHeader) === length - outerHeader;
  if (!wraps || at + length > bytes.length) return undefined;
  const frame = parseAdtsFrame(bytes.subarray(at, at + length), { ...context, outerHeader });
  return walksCleanly(frame) ? frame : undefined;
}

const CROWD_BYTES = 32;

/**
 * Whether a sync is worth a walk. Real frames hold no crowd of further syncs, and passing over those that do keeps a
 * flood of header lookalikes cheap.
 */
export function isCandidate(bytes: Uint8Array, at: number): boolean {
  if (!isSync(bytes, at)) return false;
  const declared = frameLengthAt(bytes, at);
  const end = at + (chains(bytes, at) ? Math.min(CROWD_BYTES, declared) : CROWD_BYTES);
  let syncs = 0;
  for (let inner = at + 2; inner < end; inner++) if (isSync(bytes, inner) && ++syncs === 3) return false;
  return true;
}

export function isWorthWalk({ bytes, needsChain }: Lookahead, at: number): boolean {
  return (!needsChain || chains(bytes, at)) && isCandidate(bytes, at);
}

/** The first place from `from` to before `to` where a proven frame or a tag starts, or -1. */
export function findProven(lookahead: Lookahead, from: number, to: number): number {
  const { bytes, atEnd } = lookahead;
  for (let at = from; at < Math.min(to, bytes.length); at++) {
    if (isSync(bytes, at) ? isWorthWalk(lookahead, at) && proveFrame(lookahead, at) : tagStartsAt(bytes, at, atEnd))
      return at;
  }
  return -1;
}
