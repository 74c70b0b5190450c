import { hasProblem } from '../items.js';
import { PLAIN_ADTS } from './context.js';
import { frameLengthAt } from './header.js';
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
