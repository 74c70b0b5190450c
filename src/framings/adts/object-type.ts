// An ADTS header has two bits for the object type. Writers put LD and ELD behind it all the same, and only the payload shows it.

import { inferObjectType } from '../../aac/config/infer-object-type.js';
import type { AudioConfig } from '../../aac/config.js';
import { walksCleanly } from '../../items/item.js';
import { PLAIN_ADTS } from './context.js';
import { parseAdtsFrame } from './frame.js';
import { frameLengthAt, headerLength, SYNC_BYTE, signatureAt, signatureConfig } from './header.js';
import type { Lookahead } from './proof.js';

/** This many of the next frames are read as their headers say, before anything else is tried. */
const DECLARED_TRIES = 4;
const MAX_DAMAGE_BYTES = 1024;

/**
 * Returns the config under which the frames ahead are to be read, or undefined for that of their headers. The one in
 * force stays unless the frames show another.
 */
export function configOfPayloads({ bytes, context: { trueConfig }, signature }: Lookahead): AudioConfig | undefined {
  const frames = framesAhead(bytes);
  const isAsDeclared = (frame: Uint8Array): boolean => walksCleanly(parseAdtsFrame(frame, PLAIN_ADTS));
  if (frames.slice(0, DECLARED_TRIES).filter(isAsDeclared).length > 1) return undefined;
  if (trueConfig && signatureAt(bytes, 0) === signature) return trueConfig;
  const inferred = inferObjectType(frames.map(payloadOf), signatureConfig(signatureAt(bytes, 0)));
  if (!inferred) return trueConfig;
  return inferred.isIncomplete ? undefined : inferred.config;
}

export function payloadOf(frame: Uint8Array): Uint8Array {
  return frame.subarray(headerLength(signatureAt(frame, 0)));
}

/** Returns the whole frames that have the signature of the first. Short stretches of damage among them are passed over. */
function framesAhead(bytes: Uint8Array): Uint8Array[] {
  const signature = signatureAt(bytes, 0);
  const frames: Uint8Array[] = [];
  for (let at = 0, end = 0; at >= 0 && at - end <= MAX_DAMAGE_BYTES; ) {
    const length = signatureAt(bytes, at) === signature ? frameLengthAt(bytes, at) : 0;
    if (length > headerLength(signature) && at + length <= bytes.length) {
      end = at + length;
      frames.push(bytes.subarray(at, end));
    }
    at = bytes.indexOf(SYNC_BYTE, Math.max(end, at + 1));
  }
  return frames;
}
