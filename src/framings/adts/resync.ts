// This file regains sync. It decides whether bytes that are no plain frame are a faulty frame, a gap or junk.

import { PS, SBR } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, AAC_LTP, AAC_MAIN, AAC_SSR } from '../../aac/config.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { GapCode } from '../../items/item.js';
import { count } from '../../text/words.js';
import { frameWithFlippedHeader } from './flipped-header.js';
import { type AdtsFrame, parseAdtsFrame } from './frame.js';
import {
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isSync,
  MAX_FRAME_BYTES,
  rateIndexOf,
  SYNC_BYTE,
  signatureAt,
} from './header.js';
import { chains, findProven, isBoundary, type Lookahead, MIN_BLOCK_BYTES, proveFrame } from './proof.js';

/** The lookahead has room for a frame, a frame that starts inside it, and what follows that. */
export const LOOKAHEAD = 3 * MAX_FRAME_BYTES + 1024;

/** The result is a frame, a gap with a known cause, or undefined for junk. */
export type ResyncResult = { frame: AdtsFrame } | { gap: GapCode; length: number; detail: string } | undefined;

/** An AudioSpecificConfig is two bytes, or a few dozen with a PCE and its comment. */
const MIN_CONFIG_BYTES = 2;
const MAX_CONFIG_BYTES = 64;
/** The config of a stream that ADTS can carry starts with one of these. */
const ADTS_OBJECT_TYPES = [AAC_MAIN, AAC_LC, AAC_SSR, AAC_LTP, SBR, PS];

/**
 * Decides what the lookahead starts with. `proven` is the frame there whose payload walks, if there is one. `inSync`
 * says that the last item ended right here.
 */
export function resync(lookahead: Lookahead, proven: AdtsFrame | undefined, inSync: boolean): ResyncResult {
  const flipped = inSync ? frameWithFlippedHeader(lookahead, proven) : undefined;
  if (flipped) return { frame: flipped };
  if (proven) return resyncProven(lookahead, proven);
  return isSync(lookahead.bytes, 0) || (inSync && lookahead.bytes.length === 1)
    ? resyncUnproven(lookahead, inSync)
    : undefined;
}

/**
 * Looks for a frame inside this one. A frame that lost its last byte often walks exactly, since the next header's FF
 * reads as END.
 */
function resyncProven(lookahead: Lookahead, frame: AdtsFrame): ResyncResult {
  const { length } = frame.bytes;
  const inner = isBoundary(lookahead, length)
    ? -1
    : findProven(lookahead, (frame.context.outerHeader ?? 0) + 1, length);
  return inner < 0 ? { frame } : truncated(inner, length);
}

function resyncUnproven(lookahead: Lookahead, inSync: boolean): ResyncResult {
  const { bytes, atEnd, context } = lookahead;
  if (bytes.length < HEADER_BYTES) {
    if (!inSync || bytes[0] !== SYNC_BYTE) return undefined;
    return { gap: 'truncated-frame', length: bytes.length, detail: 'the input ends inside a header' };
  }
  const length = frameLengthAt(bytes, 0);
  if (inSync && isConfigFrame(lookahead, length)) {
    return { gap: 'config-frame', length, detail: 'its payload is an AudioSpecificConfig' };
  }
  if (length <= headerLength(signatureAt(bytes, 0)) || !belongsToStream(lookahead, length, inSync)) return undefined;
  const inner = findProven(lookahead, 1, length);
  if (inner >= 0) return truncated(nextOwnHeader(bytes, inner), length);
  // The frame that cut this one short may be damaged itself, and then only its header shows it.
  const header = nextOwnHeader(bytes, length);
  if (header < length && !isBoundary(lookahead, length) && chains(bytes, header)) return truncated(header, length);
  if (atEnd && length > bytes.length) return truncated(bytes.length, length);
  return { frame: parseAdtsFrame(bytes.subarray(0, length), context) };
}

/** Returns where the next header with the first one's signature starts, or else `limit`. That frame may be cut too. */
function nextOwnHeader(bytes: Uint8Array, limit: number): number {
  let at = Math.min(HEADER_BYTES + MIN_BLOCK_BYTES, limit);
  while (at < limit && signatureAt(bytes, at) !== signatureAt(bytes, 0)) at++;
  return at;
}

function truncated(length: number, declared: number): ResyncResult {
  return { gap: 'truncated-frame', length, detail: `${length} of ${count(declared, 'byte')} are there` };
}

/** Says whether a header is a real one even though its payload does not walk. */
function belongsToStream(lookahead: Lookahead, length: number, inSync: boolean): boolean {
  const { bytes } = lookahead;
  const signature = signatureAt(bytes, 0);
  // Noise holds the stream's own signature only once in 32 MiB, so even amid junk it marks a frame.
  if (signature === lookahead.signature) return true;
  if (inSync) {
    const endsInput = lookahead.signature === undefined && lookahead.atEnd && length === bytes.length;
    const inner = chains(bytes, 0) ? length : findProven(lookahead, 1, length);
    return endsInput || (inner >= 0 && signatureAt(bytes, inner) === signature);
  }
  // In junk, a false sync may well lead to a real frame. It counts only if it starts a chain of headers whose next
  // frame does not walk either.
  return chains(bytes, 0) && chains(bytes, length) && !proveFrame(lookahead, length);
}

/** Says whether the payload is an AudioSpecificConfig. Hardware encoders emit one first, and some muxers wrap it like audio. */
function isConfigFrame(lookahead: Lookahead, length: number): boolean {
  const { bytes } = lookahead;
  const signature = signatureAt(bytes, 0);
  const start = headerLength(signature);
  const payloadBytes = length - start;
  const hasConfigSize = payloadBytes >= MIN_CONFIG_BYTES && payloadBytes <= MAX_CONFIG_BYTES;
  if (!hasConfigSize || !isBoundary(lookahead, length)) return false;
  const config = new BitReader(bytes.subarray(start, start + MIN_CONFIG_BYTES));
  const objectType = config.read(5);
  const hasHeaderRate = config.read(4) === rateIndexOf(signature);
  const isTooShortForAudio = payloadBytes < MIN_BLOCK_BYTES;
  return ADTS_OBJECT_TYPES.includes(objectType) && (hasHeaderRate || isTooShortForAudio);
}
