// A sync can occur by chance, so a frame counts as proven only when its payload walks (parses) to an exact end. These
// functions look at a bounded stretch of bytes and keep no state.
import { channelCount } from '../../aac/channels.js';
import { hasErSyntax } from '../../aac/config.js';
import { allZero } from '../../bits/bytes.js';
import { hasProblem, walksCleanly } from '../../items/item.js';
import { tagStartsAt } from '../../wrappers/tags/find.js';
import type { AdtsContext } from './context.js';
import { type AdtsFrame, parseAdtsFrame, walkedLength } from './frame.js';
import {
  channelConfigurationOf,
  equalApartFromChannels,
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isProtected,
  isSync,
  MAX_FRAME_BYTES,
  SYNC_BYTE,
  signatureAt,
  signatureBehindFlippedSync,
} from './header.js';

/** A lookahead holds the bytes that lie ahead, and what is known of the stream so far. */
export interface Lookahead {
  bytes: Uint8Array;
  /** The input ends where `bytes` does. */
  atEnd: boolean;
  context: AdtsContext;
  /** This is the header signature of the last frame, if there was one. */
  signature: number | undefined;
  /** The last frame flagged a CRC that it did not have. */
  lacksCrc?: boolean;
  /** The last frame had a packet header of this many bytes before its block. */
  packetHeader?: number | undefined;
  /** The last frame differed from the one before it. */
  isChanging?: boolean;
  /** The last frame with a wrong `frame_length` was this many bytes longer than it said. */
  lengthError?: number | undefined;
  /** So many syncs have been false that only one that leads to another is worth a walk. */
  needsChain?: boolean;
}

/** The shortest block is a silent mono one. */
export const MIN_BLOCK_BYTES = 4;
/** This many of the following frames are examined to learn whether a stream lacks the CRCs that it flags. */
const CRC_LOOKAHEAD_FRAMES = 4;

/** Says whether a header, a tag or the end of the input is at `at`. */
export function isBoundary(lookahead: Lookahead, at: number): boolean {
  const { bytes, atEnd } = lookahead;
  if (at >= bytes.length) return atEnd && at === bytes.length;
  return (
    isSync(bytes, at) ||
    hasFlippedSync(lookahead, at) ||
    tagStartsAt(bytes, at, atEnd) ||
    (atEnd && at === bytes.length - 1 && bytes[at] === SYNC_BYTE)
  );
}

/** Says whether the header at `at` is like the last, or else like the next, but for one bit of its sync. */
function hasFlippedSync({ bytes, signature }: Lookahead, at: number): boolean {
  const own = signatureBehindFlippedSync(bytes, at);
  if (own === undefined || own === signature) return own !== undefined;
  const next = at + frameLengthAt(bytes, at);
  return next > at + HEADER_BYTES && own === (signatureBehindFlippedSync(bytes, next) ?? signatureAt(bytes, next));
}

/** Says whether the header at `at` has a length that could hold a block and that leads to a header like itself. */
export function chains(bytes: Uint8Array, at: number): boolean {
  const signature = signatureAt(bytes, at);
  const length = frameLengthAt(bytes, at);
  return length >= HEADER_BYTES + MIN_BLOCK_BYTES && signatureAt(bytes, at + length) === signature;
}

/**
 * Returns the frame at the sync at `at`, if some reading of it walks to an exact end.
 * One with a `wrong-frame-length` is a real frame's start, but may still be a dropout that mimics a wrong length.
 */
export function proveFrame(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { trueConfig } = lookahead.context;
  if (trueConfig && hasErSyntax(trueConfig)) return proveByLength(lookahead, at);
  const frame = proveWithOrWithoutCrc(lookahead, at);
  if (!frame) return proveInnerFrame(lookahead, at) ?? proveBehindPacketHeader(lookahead, at);
  if (!frame.blocks?.some(({ quirks }) => quirks)) return frame;
  // A false sync can walk with the wrong channels or another quirk, so such a frame needs more evidence.
  const isWholeInput = at === 0 && lookahead.atEnd && frame.bytes.length === lookahead.bytes.length;
  return isWholeInput || resemblesNeighbour(lookahead, at, frame) ? frame : undefined;
}

/** Says whether the payload behind the first header walks, with a CRC or without, wherever it may end. */
export function startsWithPayload({ bytes, context }: Lookahead): boolean {
  const frame = bytes.subarray(0, MAX_FRAME_BYTES);
  return walkedLength(frame, context) > 0 || walkedLength(frame, { ...context, crcMissing: true }) > 0;
}

/** Returns the frame at `at` if its payload walks, whether its sync is whole or has a flipped bit. */
export function proveAnyFrame(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { bytes, context } = lookahead;
  if (isSync(bytes, at)) return proveFrame(lookahead, at);
  const streamSignature = signatureBehindFlippedSync(bytes, at);
  if (streamSignature === undefined || !hasFlippedSync(lookahead, at)) return undefined;
  return proveFrame({ ...lookahead, context: { ...context, streamSignature } }, at);
}

/** A block of the low-delay family does not show its end, and chance makes many walk. So the header must bear it out. */
function proveByLength(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { bytes, context, signature } = lookahead;
  const [own, end] = [context.streamSignature ?? signatureAt(bytes, at), at + frameLengthAt(bytes, at)];
  if (end > bytes.length || (own !== signature && own !== signatureAt(bytes, end) && end < bytes.length))
    return undefined;
  const frame = parseAdtsFrame(bytes.subarray(at, end), context);
  return walksCleanly(frame) ? frame : undefined;
}

function proveWithOrWithoutCrc(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { bytes, context } = lookahead;
  const asFlagged = proveReading(lookahead, at, context);
  if (!isProtected(signatureAt(bytes, at))) return asFlagged;
  // Now and then a payload walks both with and without two bytes of CRC. Then the frames around it decide.
  const mayLackCrc = !asFlagged || (asFlagged.crcStatus !== 'ok' && lacksCrcs(lookahead, at));
  return mayLackCrc ? (proveReading(lookahead, at, { ...context, crcMissing: true }) ?? asFlagged) : asFlagged;
}

/** Says whether the header before or after is the same, or differs only by naming the channels that the frame holds. */
function resemblesNeighbour({ bytes, signature: previous = 0 }: Lookahead, at: number, frame: AdtsFrame): boolean {
  const signature = frame.context.streamSignature ?? signatureAt(bytes, at);
  const namesTrueChannels = (other: number): boolean =>
    equalApartFromChannels(other, signature) &&
    channelCount(channelConfigurationOf(other)) === frame.blocks?.[0]?.channels;
  const next = at + frame.bytes.length;
  return [previous, signatureBehindFlippedSync(bytes, next) ?? signatureAt(bytes, next)].some(
    (other) => other === signature || namesTrueChannels(other),
  );
}

/** Says whether the frame before, or one of the next few, walks only without a CRC. */
function lacksCrcs({ bytes, context, lacksCrc }: Lookahead, at: number): boolean {
  for (let next = at, left = CRC_LOOKAHEAD_FRAMES; left > 0 && chains(bytes, next) && !lacksCrc; left--) {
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
  // Before junk no header confirms the end, so the length must be wrong by as much as this writer's others are.
  const repeatsError = end - declared === lookahead.lengthError;
  if (repeatsError || isBoundary(lookahead, at + end)) return parseAdtsFrame(bytes.subarray(0, end), context);
  if (!fits) return undefined;
  const merged = parseAdtsFrame(bytes.subarray(0, declared), { ...context, merged: true });
  return walksCleanly(merged) && !hasProblem(merged, 'wrong-channel-config') ? merged : undefined;
}

/** Returns the frame at `at` if its payload is itself an ADTS frame, as when a muxer adds a second header. */
function proveInnerFrame({ bytes, context }: Lookahead, at: number): AdtsFrame | undefined {
  const outerHeader = isSync(bytes, at + HEADER_BYTES) ? HEADER_BYTES : headerLength(signatureAt(bytes, at));
  const length = frameLengthAt(bytes, at);
  const wraps = isSync(bytes, at + outerHeader) && frameLengthAt(bytes, at + outerHeader) === length - outerHeader;
  if (!wraps || at + length > bytes.length) return undefined;
  const frame = parseAdtsFrame(bytes.subarray(at, at + length), { ...context, outerHeader });
  return walksCleanly(frame) ? frame : undefined;
}

/** An RTP header and an AU header take this many bytes together. */
const MAX_PACKET_HEADER_BYTES = 16;

/** Returns the frame at `at` if its block comes after a few other bytes, as does that of the frame before or after it. */
function proveBehindPacketHeader(lookahead: Lookahead, at: number): AdtsFrame | undefined {
  const { bytes, context, packetHeader: last, needsChain } = lookahead;
  const frameAt = (start: number, packetHeader: number): AdtsFrame | undefined => {
    const length = frameLengthAt(bytes, start);
    const [own, reading] = [bytes.subarray(start, start + length), { ...context, packetHeader }];
    const frame = length > 0 && walkedLength(own, reading) === length ? parseAdtsFrame(own, reading) : undefined;
    return frame && !hasProblem(frame, 'wrong-channel-config') ? frame : undefined;
  };
  if (isProtected(signatureAt(bytes, at))) return undefined;
  if (last) return frameAt(at, last);
  if (needsChain || !chains(bytes, at)) return undefined;
  for (let length = 1; length <= MAX_PACKET_HEADER_BYTES; length++) {
    const frame = frameAt(at, length);
    if (frame && frameAt(at + frame.bytes.length, length)) return frame;
  }
  return undefined;
}

/** A header is taken for a false sync if this many further syncs lie within its first bytes. */
const FALSE_SYNC_COUNT = 3;
const FALSE_SYNC_BYTES = 32;

/**
 * Says whether a sync is worth a walk. A real frame does not start with a cluster of further syncs, and passing over
 * such clusters keeps a flood of false syncs cheap.
 */
export function isCandidate(bytes: Uint8Array, at: number): boolean {
  if (!isSync(bytes, at)) return false;
  const declared = frameLengthAt(bytes, at);
  const end = at + (chains(bytes, at) ? Math.min(FALSE_SYNC_BYTES, declared) : FALSE_SYNC_BYTES);
  let syncs = 0;
  for (let inner = at + 2; inner < end; inner++) if (isSync(bytes, inner) && ++syncs === FALSE_SYNC_COUNT) return false;
  return true;
}

export function isWorthWalk(lookahead: Lookahead, at: number): boolean {
  const { bytes, needsChain } = lookahead;
  if (!isSync(bytes, at)) return !needsChain && hasFlippedSync(lookahead, at);
  return (!needsChain || chains(bytes, at)) && isCandidate(bytes, at);
}

/** Returns the first place from `from` to before `to` where a proven frame or a tag starts, or -1. */
export function findProven(lookahead: Lookahead, from: number, to: number): number {
  const { bytes, atEnd } = lookahead;
  for (let at = from; at < Math.min(to, bytes.length); at++) {
    if (isWorthWalk(lookahead, at) ? proveAnyFrame(lookahead, at) : tagStartsAt(bytes, at, atEnd)) return at;
  }
  return -1;
}
