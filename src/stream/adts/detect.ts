import { hasProblem } from '../items.js';
import { PLAIN_ADTS } from './context.js';
import { parseAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, isSync, MAX_FRAME_BYTES, signatureAt } from './header.js';
import { chains, isCandidate, proveFrame } from './proof.js';
import { judge } from './resync.js';

/** Whether the bytes hold a proven frame, or a run of four headers as a stream that does not walk would. */
export function holdsAdts(bytes: Uint8Array): boolean {
  const sight = { bytes, atEnd: true, context: PLAIN_ADTS, signature: undefined };
  for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if (isCandidate(bytes, at) && (startsRun(bytes, at, 3) || proveFrame(sight, at))) return true;
  }
  return false;
}

/** Where a run of eight headers starts near the front, which no other framing has by chance; or -1. */
export function adtsRunStart(bytes: Uint8Array): number {
  for (let at = 0; at < MAX_FRAME_BYTES; at++) if (isSync(bytes, at) && startsRun(bytes, at, 7)) return at;
  return -1;
}

/** Whether one header leads to the next from the first byte on, which leaves no room for a wrapper. */
export function chainsThroughout(bytes: Uint8Array): boolean {
  let at = 0;
  while (isSync(bytes, at) && chains(bytes, at)) at += frameLengthAt(bytes, at);
  return at > 0 && at + frameLengthAt(bytes, at) + HEADER_BYTES > bytes.length && bytes.length > 2 * MAX_FRAME_BYTES;
}

function startsRun(bytes: Uint8Array, at: number, links: number): boolean {
  return links === 0 || (chains(bytes, at) && startsRun(bytes, at + frameLengthAt(bytes, at), links - 1));
}

/** Where the first proven frame at or after `from` starts, or -1. */
export function firstFrameAt(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const sight = { bytes: bytes.subarray(at), atEnd: true, context: PLAIN_ADTS, signature: undefined };
    const proven = isCandidate(bytes, at) ? proveFrame(sight, 0) : undefined;
    if (!proven || hasProblem(proven, 'wrong-frame-length')) continue;
    const verdict = judge(sight, proven, false);
    if (verdict && 'frame' in verdict) return at;
  }
  return -1;
}

/** A frame that does not lead straight to the next, which comes `actual` bytes after its start. */
export interface Break {
  at: number;
  declared: number;
  actual: number;
}

/** Where the chain of frames breaks, between its first frame and its last. With `walk`, a damaged frame is a break too. */
export function chainBreaks(bytes: Uint8Array, walk: boolean): Break[] {
  const breaks: Break[] = [];
  let at = 0;
  while (at >= 0 && !(isSync(bytes, at) && chains(bytes, at))) at = bytes.indexOf(0xff, at + 1);
  while (at >= 0) {
    const declared = frameLengthAt(bytes, at);
    if (chains(bytes, at) && !(walk && isDamaged(bytes.subarray(at, at + declared)))) {
      at += declared;
      continue;
    }
    let next = bytes.indexOf(0xff, at + 1);
    while (next >= 0 && !(isSync(bytes, next) && isLike(bytes, next, at))) next = bytes.indexOf(0xff, next + 1);
    if (next >= 0) breaks.push({ at, declared, actual: next - at });
    else if (walk && at + declared < bytes.length) breaks.push({ at, declared, actual: bytes.length - at });
    at = next;
  }
  return breaks;
}

function isLike(bytes: Uint8Array, at: number, other: number): boolean {
  return signatureAt(bytes, at) === signatureAt(bytes, other) || startsRun(bytes, at, 2);
}

function isDamaged(frame: Uint8Array): boolean {
  return parseAdtsFrame(frame, PLAIN_ADTS).problems.some(
    ({ code }) => code === 'damaged-frame' || code === 'crc-mismatch',
  );
}
