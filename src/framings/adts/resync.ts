// What to make of a place where the next frame is not simply the next frame.

import { type GapCode, hasProblem, walksCleanly } from '../../items/item.js';
import { count } from '../../text/words.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import { frameLengthAt, HEADER_BYTES, headerLength, isSync, MAX_FRAME_BYTES, signatureAt } from './header.js';
import { chains, findProven, isBoundary, type Lookahead, proveFrame } from './proof.js';

/** A frame, a frame that starts inside it, and what follows that. */
export const LOOKAHEAD = 3 * MAX_FRAME_BYTES + 1024;

/** Undefined stands for junk. */
export type ResyncResult = { frame: AdtsFrame } | { gap: GapCode; length: number; detail: string } | undefined;

/** An AudioSpecificConfig is two bytes, or a few dozen with a PCE and its comment. */
const MAX_CONFIG_BYTES = 64;

/** `proven` is the frame at the start of the lookahead, if there is one. `inSync` says that an item ended right here. */
export function resync(lookahead: Lookahead, proven: AdtsFrame | undefined, inSync: boolean): ResyncResult {
  const stray = inSync ? strayHeader(lookahead, proven) : undefined;
  if (stray) return { frame: stray };
  if (proven) return resyncProven(lookahead, proven);
  return isSync(lookahead.bytes, 0) || (inSync && lookahead.bytes.length === 1)
    ? resyncUnproven(lookahead, inSync)
    : undefined;
}

/** A frame that lost its last byte often walks exactly, since the next header's FF reads as END. */
function resyncProven(lookahead: Lookahead, frame: AdtsFrame): ResyncResult {
  const { length } = frame.bytes;
  const inner = isBoundary(lookahead, length) ? -1 : findProven(lookahead, 1, length);
  return inner < 0 ? { frame } : truncated(inner, length);
}

function resyncUnproven(lookahead: Lookahead, inSync: boolean): ResyncResult {
  const { bytes, atEnd, context } = lookahead;
  if (bytes.length < HEADER_BYTES) {
    if (!inSync || bytes[0] !== 0xff) return undefined;
    return { gap: 'truncated-frame', length: bytes.length, detail: 'the input ends inside a header' };
  }
  const length = frameLengthAt(bytes, 0);
  if (inSync && isConfigFrame(lookahead, length)) {
    return { gap: 'config-frame', length, detail: 'its payload is an AudioSpecificConfig' };
  }
  if (length <= headerLength(signatureAt(bytes, 0)) || !belongsToStream(lookahead, length, inSync)) return undefined;
  const inner = findProven(lookahead, 1, length);
  if (inner >= 0) return truncated(inner, length);
  if (atEnd && length > bytes.length) return truncated(bytes.length, length);
  return { frame: parseAdtsFrame(bytes.subarray(0, length), context) };
}

function truncated(length: number, declared: number): ResyncResult {
  return { gap: 'truncated-frame', length, detail: `${length} of ${count(declared, 'byte')} are there` };
}

/** Whether a header whose payload does not walk is a frame's all the same. */
function belongsToStream(lookahead: Lookahead, length: number, inSync: boolean): boolean {
  const { bytes } = lookahead;
  const signature = signatureAt(bytes, 0);
  if (signature === lookahead.signature) return inSync || chains(bytes, 0);
  if (inSync) {
    const endsInput = lookahead.signature === undefined && lookahead.atEnd && length === bytes.length;
    const inner = chains(bytes, 0) ? length : findProven(lookahead, 1, length);
    return endsInput || (inner >= 0 && signatureAt(bytes, inner) === signature);
  }
  // In junk, a lookalike may well land on a real frame. Only a run that does not walk at all makes a stream of its own.
  return chains(bytes, 0) && chains(bytes, length) && !proveFrame(lookahead, length);
}

/** Hardware encoders hand out their config as a first buffer, which careless muxers wrap like audio. */
function isConfigFrame(lookahead: Lookahead, length: number): boolean {
  const { bytes } = lookahead;
  const signature = signatureAt(bytes, 0);
  const start = headerLength(signature);
  if (length < start + 2 || length > start + MAX_CONFIG_BYTES || !isBoundary(lookahead, length)) return false;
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
function strayHeader(lookahead: Lookahead, proven: AdtsFrame | undefined): AdtsFrame | undefined {
  const { bytes, context } = lookahead;
  const length = frameLengthAt(bytes, 0);
  if (length <= HEADER_BYTES || !isBoundary(lookahead, length)) return undefined;
  const next = isSync(bytes, length) ? signatureAt(bytes, length) : undefined;
  const streamSignature = lookahead.signature ?? (chains(bytes, length) ? next : undefined);
  if (streamSignature === undefined || (next !== undefined && next !== streamSignature)) return undefined;
  const difference = streamSignature ^ signatureAt(bytes, 0);
  if (difference === 0 || difference & (difference - 1)) return undefined;

  // A frame that stands by itself is what it says, as is one whose fault has a name and a cure of its own.
  const atEdge =
    next === undefined || lookahead.signature === undefined || lookahead.isChanging || alternates(bytes, length);
  if (proven?.crcStatus === 'ok' || (proven?.crcStatus === 'absent' && atEdge)) return undefined;
  if (proven?.context.crcMissing || (proven?.crcStatus === 'absent' && hasProblem(proven, 'wrong-channel-config'))) {
    return undefined;
  }
  const frame = parseAdtsFrame(bytes.subarray(0, length), { ...context, streamSignature });
  const walks = frame.blocks?.every((block) => !block.fault) && !hasProblem(frame, 'wrong-channel-config');
  return walks && (walksCleanly(frame) || frame.problems.length === 1) ? frame : undefined;
}
