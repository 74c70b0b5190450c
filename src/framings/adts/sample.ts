import { plainConfig } from '../../aac/config.js';
import { bigEndian } from '../../bits/bytes.js';
import type { ReadMode } from '../../items/read-options.js';
import { ConfigJudge, sampleMeter } from '../true-config.js';
import type { AdtsContext } from './context.js';
import {
  blockCountOf,
  CRC_BYTES,
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isProtected,
  SYNC_BYTE,
  signatureAt,
  signatureConfig,
} from './header.js';

// This file shows ADTS frames to the judge of configs.

const MAX_DAMAGE_BYTES = 1024;

/** The low-delay family has no END, so it takes a long sample to show that nothing but fill follows the audio. */
const LOUD_FRAMES = 160;

/** No header has declared a config yet. */
const UNDECLARED = plainConfig(0, 15, 0);

export function judgeOfAdts(mode: ReadMode): ConfigJudge {
  return new ConfigJudge({ config: UNDECLARED, isInFrames: true, mayHideObjectType: true }, mode);
}

/**
 * Returns the context for the frames that the bytes start with, once the judge has seen them. `isWhole` says that the
 * input has no other bytes.
 */
export function judgedContext(
  context: AdtsContext,
  judge: ConfigJudge,
  bytes: Uint8Array,
  isWhole = false,
): AdtsContext {
  const signature = signatureAt(bytes, 0);
  const frames = framesAhead(bytes);
  const holdsAll = isWhole && frames.reduce((sum, { length }) => sum + length, 0) === bytes.length;
  // A header that no other repeats may be a damaged one.
  if (frames.length < 2 && !holdsAll) return context;
  const blocks = blockCountOf(bytes);
  const units = frames.map(firstUnitOf);
  judge.declare(signatureConfig(signature));
  judge.reconsider({ units, blocksPerUnit: isProtected(signature) ? 1 : blocks, isWhole: holdsAll });
  const { trueConfig } = judge;
  return trueConfig === context.trueConfig ? context : { ...context, trueConfig, sbr: undefined };
}

/** Returns a frame's payload or, where CRCs stand between its blocks, the first block. */
export function firstUnitOf(frame: Uint8Array): Uint8Array {
  const [signature, blocks] = [signatureAt(frame, 0), blockCountOf(frame)];
  if (blocks === 1 || !isProtected(signature)) return frame.subarray(headerLength(signature));
  const start = HEADER_BYTES + blocks * CRC_BYTES;
  return frame.subarray(start, start + bigEndian(frame, HEADER_BYTES, 2) - CRC_BYTES);
}

/** Returns the whole frames that have the signature of the first. Short stretches of damage among them are passed over. */
function framesAhead(bytes: Uint8Array): Uint8Array[] {
  const signature = signatureAt(bytes, 0);
  const frames: Uint8Array[] = [];
  const isEnough = sampleMeter(LOUD_FRAMES);
  for (let at = 0, end = 0; at >= 0 && at - end <= MAX_DAMAGE_BYTES; ) {
    const length = signatureAt(bytes, at) === signature ? frameLengthAt(bytes, at) : 0;
    if (length > headerLength(signature) && at + length <= bytes.length) {
      end = at + length;
      frames.push(bytes.subarray(at, end));
      if (isEnough(length - headerLength(signature))) break;
    }
    at = bytes.indexOf(SYNC_BYTE, Math.max(end, at + 1));
  }
  return frames;
}
