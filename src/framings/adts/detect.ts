import { hasProblem } from '../../items/item.js';
import { PLAIN_ADTS } from './context.js';
import { frameLengthAt, HEADER_BYTES, isSync, MAX_FRAME_BYTES, SYNC_BYTE } from './header.js';
import { chains, isCandidate, proveFrame } from './proof.js';
import { resync } from './resync.js';

/** A link is one header whose length leads to the next, so these are chains of four and of eight headers. */
const SHORT_CHAIN_LINKS = 3;
const LONG_CHAIN_LINKS = 7;

/** Says whether the bytes hold a proven frame, or a short chain of headers as a stream that does not walk would. */
export function holdsAdts(bytes: Uint8Array): boolean {
  const lookahead = { bytes, atEnd: true, context: PLAIN_ADTS, signature: undefined };
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
    if (isCandidate(bytes, at) && (startsRun(bytes, at, SHORT_CHAIN_LINKS) || proveFrame(lookahead, at))) return true;
  }
  return false;
}

/** Says whether the bytes hold a short chain of headers anywhere. */
export function holdsAdtsChain(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0; at = bytes.indexOf(SYNC_BYTE, at + 1))
    if (isCandidate(bytes, at) && startsRun(bytes, at, SHORT_CHAIN_LINKS)) return true;
  return false;
}

/** Returns where a long chain of headers starts near the front, or -1. No other framing has such a chain by chance. */
export function adtsRunStart(bytes: Uint8Array): number {
  for (let at = 0; at < MAX_FRAME_BYTES; at++)
    if (isSync(bytes, at) && startsRun(bytes, at, LONG_CHAIN_LINKS)) return at;
  return -1;
}

/** Says whether one header leads to the next from the first byte on, which leaves no room for a wrapper. */
export function chainsThroughout(bytes: Uint8Array): boolean {
  let at = 0;
  while (isSync(bytes, at) && chains(bytes, at)) at += frameLengthAt(bytes, at);
  return at > 0 && at + frameLengthAt(bytes, at) + HEADER_BYTES > bytes.length && bytes.length > 2 * MAX_FRAME_BYTES;
}

function startsRun(bytes: Uint8Array, at: number, links: number): boolean {
  return links === 0 || (chains(bytes, at) && startsRun(bytes, at + frameLengthAt(bytes, at), links - 1));
}

/** Returns where the first proven frame at or after `from` starts, or -1. */
export function firstFrameAt(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(SYNC_BYTE, from); at >= 0; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
    const lookahead = { bytes: bytes.subarray(at), atEnd: true, context: PLAIN_ADTS, signature: undefined };
    const proven = isCandidate(bytes, at) ? proveFrame(lookahead, 0) : undefined;
    if (!proven || hasProblem(proven, 'wrong-frame-length')) continue;
    const found = resync(lookahead, proven, false);
    if (found && 'frame' in found) return at;
  }
  return -1;
}
