// What to make of a place where the next frame is not simply the next frame.
import { count } from '../../text/words.js';
import { type GapCode, hasProblem, walksSoundly } from '../items.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, headerLength, isSync, MAX_FRAME_BYTES, signatureAt } from './header.js';
import { chains, findProven, isBoundary, proveFrame, type Sight } from './proof.js';

/** A frame, a frame that starts inside it, and what follows that. */
export const LOOKAHEAD = 3 * MAX_FRAME_BYTES + 1024;

/** Undefined stands for junk. */
export type Verdict = { frame: AdtsFrame } | { gap: GapCode; length: number; detail: string } | undefined;

/** An AudioSpecificConfig is two bytes, or a few dozen with a PCE and its comment. */
const MAX_CONFIG_BYTES = 64;

/** `proven` is the frame at the start of the sight, if there is one. `inSync` says that an item ended right here. */
export function judge(sight: Sight, proven: AdtsFrame | undefined, inSync: boolean): Verdict {
  const stray = inSync ? strayHeader(sight, proven) : undefined;
  if (stray) return { frame: stray };
  if (proven) return judgeProven(sight, proven);
  return isSync(sight.bytes, 0) || (inSync && sight.bytes.length === 1) ? judgeUnproven(sight, inSync) : undefined;
}

/** A frame that lost its last byte often walks exactly, since the next header's FF reads as END. */
function judgeProven(sight: Sight, frame: AdtsFrame): Verdict {
  const { length } = frame.bytes;
  const inner = isBoundary(sight, length) ? -1 : findProven(sight, 1, length);
  return inner < 0 ? { frame } : truncated(inner, length);
}

function judgeUnproven(sight: Sight, inSync: boolean): Verdict {
  const { bytes, atEnd, context } = sight;
  if (bytes.length < HEADER_BYTES) {
    if (!inSync || bytes[0] !== 0xff) return undefined;
    return { gap: 'truncated-frame', length: bytes.length, detail: 'the input ends inside a header' };
  }
  const length = frameLengthAt(bytes, 0);
  if (inSync && isConfigFrame(sight, length)) {
    return { gap: 'config-frame', length, detail: 'its payload is an AudioSpecificConfig' };
  }
  if (length <= headerLength(signatureAt(bytes, 0)) || !belongsToStream(sight, length, inSync)) return undefined;
  const inner = findProven(sight, 1, length);
  if (inner >= 0) return truncated(inner, length);
  if (atEnd && length > bytes.length) return truncated(bytes.length, length);
  return { frame: parseAdtsFrame(bytes.subarray(0, length), context) };
}

function truncated(length: number, declared: number): Verdict {
  return { gap: 'truncated-frame', length, detail: `${length} of ${count(declared, 'byte')} are there` };
}

/** Whether a header whose payload does not walk is a frame's all the same. */
function belongsToStream(sight: Sight, length: number, inSync: boolean): boolean {
  const { bytes } = sight;
  const signature = signatureAt(bytes, 0);
  if (signature === sight.signature) return inSync || chains(bytes, 0);
  if (inSync) {
    const endsInput = sight.signature === undefined && sight.atEnd && length === bytes.length;
    const inner = chains(bytes, 0) ? length : findProven(sight, 1, length);
    return endsInput || (inner >= 0 && signatureAt(bytes, inner) === signature);
  }
  // In junk, a lookalike may well land on a real frame. Only a run that does not walk at all makes a stream of its own.
  return chains(bytes, 0) && chains(bytes, length) && !proveFrame(sight, length);
}

/** Hardware encoders hand out their config as a first buffer, which careless muxers wrap like audio. */
function isConfigFrame(sight: Sight, length: number): boolean {
  const { bytes } = sight;
  const signature = signatureAt(bytes, 0);
  const start = headerLength(signature);
  if (length < start + 2 || length > start + MAX_CONFIG_BYTES || !isBoundary(sight, length)) return false;
  const objectType = (bytes[start] ?? 0) >>> 3;
  const rateIndex = (((bytes[start] ?? 0) << 1) | ((bytes[start + 1] ?? 0) >>> 7)) & 15;
  const sameRate = rateIndex === ((signature >>> 4) & 15);
  return [1, 2, 3, 4, 5, 29].includes(objectType) && (sameRate || length < start + 4);
}

/** Whether the frame after the next is like this one again, as where a stream really changes back and forth. */
function alternates(bytes: Uint8Array, next: number): boolean {
  return signatureAt(bytes, next + frameLengthAt(bytes, next)) === signatureAt(bytes, 0);
}

/** A frame whose header differs by one bit from those on both sides of it, read as they are. */
function strayHeader(sight: Sight, proven: AdtsFrame | undefined): AdtsFrame | undefined {
  const { bytes, context } = sight;
  const length = frameLengthAt(bytes, 0);
  if (length <= HEADER_BYTES || !isBoundary(sight, length)) return undefined;
  const next = isSync(bytes, length) ? signatureAt(bytes, length) : undefined;
  const streamSignature = sight.signature ?? (chains(bytes, length) ? next : undefined);
  if (streamSignature === undefined || (next !== undefined && next !== streamSignature)) return undefined;
  const difference = streamSignature ^ signatureAt(bytes, 0);
  if (difference === 0 || difference & (difference - 1)) return undefined;

  // A frame that stands by itself is what it says, as is one whose fault has a name and a cure of its own.
  const atEdge = next === undefined || sight.signature === undefined || sight.isChanging || alternates(bytes, length);
  if (proven?.crcStatus === 'ok' || (proven?.crcStatus === 'absent' && atEdge)) return undefined;
  if (proven?.context.crcMissing || (proven?.crcStatus === 'absent' && hasProblem(proven, 'wrong-channel-config'))) {
    return undefined;
  }
  const frame = parseAdtsFrame(bytes.subarray(0, length), { ...context, streamSignature });
  const walks = frame.blocks?.every((block) => !block.fault) && !hasProblem(frame, 'wrong-channel-config');
  return walks && (walksSoundly(frame) || frame.problems.length === 1) ? frame : undefined;
}
