// These tests tell a wrapper what taking bytes out does to the frames.
import { mayBeIntact, walksCleanly } from '../../items/item.js';
import { mayStartTag } from '../../wrappers/tags/find.js';
import type { FrameEvidence } from '../../wrappers/wrapper.js';
import { PLAIN_ADTS } from './context.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, isSync, SYNC_BYTE, signatureAt } from './header.js';
import { chains, isCandidate, proveFrame } from './proof.js';

/** A proof is dear, so none is tried after this many headers in a row that start no frame. */
const MAX_FALSE_HEADERS = 256;

export const ADTS_EVIDENCE: FrameEvidence = {
  intactFrames,
  stretchedFrames: (bytes, limit) => framesOffBy(1, bytes, limit),
  shortenedFrames: (bytes) => framesOffBy(-1, bytes, Number.POSITIVE_INFINITY),
  isIntactFrame(bytes) {
    const frame = parseAdtsFrame(bytes, PLAIN_ADTS);
    return walksCleanly(frame) && frame.crcStatus !== 'mismatch';
  },
};

/** Returns the first frames that are `excess` bytes longer than their header says. */
function framesOffBy(excess: number, bytes: Uint8Array, limit: number): { at: number; length: number }[] {
  const found: { at: number; length: number }[] = [];
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0 && found.length < limit; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
    const length = isSync(bytes, at) ? frameLengthAt(bytes, at) + excess : 0;
    if (length <= HEADER_BYTES || chains(bytes, at)) continue;
    if (at + length === bytes.length || signatureAt(bytes, at + length) === signatureAt(bytes, at))
      found.push({ at, length });
  }
  return found;
}

/**
 * Counts the frames that walk and that a header, a tag or the end follows. One with a fault of its CRC or header counts
 * half. `bytes` is their total size, and `span` is the distance from the start of the first to the end of the last.
 */
function intactFrames(bytes: Uint8Array): { frames: number; bytes: number; span: number } {
  const found = { frames: 0, bytes: 0, span: 0 };
  let first: number | undefined;
  let falseHeaders = 0;
  for (let at = bytes.indexOf(SYNC_BYTE); at >= 0; ) {
    const plain = isSync(bytes, at) ? plainFrameAt(bytes, at) : undefined;
    const needsProof = !plain && isCandidate(bytes, at) && falseHeaders++ < MAX_FALSE_HEADERS;
    const frame = needsProof ? miswrittenFrameAt(bytes, at) : plain;
    const end = at + (frame?.bytes.length ?? 1);
    if (frame) {
      first ??= at;
      falseHeaders = 0;
      found.frames += plain && plain.crcStatus !== 'mismatch' ? 1 : 0.5;
      found.bytes += end - at;
      found.span = end - first;
    }
    at = bytes.indexOf(SYNC_BYTE, end);
  }
  return found;
}

function plainFrameAt(bytes: Uint8Array, at: number): AdtsFrame | undefined {
  const end = at + frameLengthAt(bytes, at);
  const endsAtBoundary = end > at && (end === bytes.length || isSync(bytes, end) || mayStartTag(bytes, end));
  const frame = endsAtBoundary ? parseAdtsFrame(bytes.subarray(at, end), PLAIN_ADTS) : undefined;
  return frame && mayBeIntact(frame) ? frame : undefined;
}

/** Returns a frame whose writer got the header wrong. One that is longer than it says by a byte is a wrapper's doing. */
function miswrittenFrameAt(bytes: Uint8Array, at: number): AdtsFrame | undefined {
  const frame = proveFrame({ bytes, atEnd: true, context: PLAIN_ADTS, signature: undefined }, at);
  if (!frame || frame.bytes.length === frame.header.frameLength + 1) return undefined;
  return frame.problems.some(({ code }) => code !== 'crc-mismatch') ? frame : undefined;
}
