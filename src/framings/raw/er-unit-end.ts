// A bare unit of ER AAC LC, LD or ELD does not show its end, since extension payloads may follow its audio. It is taken to
// end at the first byte where those are whole and another unit starts.
import { opensKnownPayload } from '../../aac/config/infer-object-type.js';
import type { AudioConfig } from '../../aac/config.js';
import type { SbrHeaders } from '../../aac/sbr/state.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader } from '../../bits/bit-reader.js';
import { bitsAt } from '../../bits/bytes.js';

/** A block has at most 768 bytes for each channel. */
export const MAX_CHANNEL_BYTES = 768;

/** Returns the length of the first unit, or that of all the bytes if its audio does not walk. */
export function erUnitLength(bytes: Uint8Array, config: AudioConfig, sbr: SbrHeaders | undefined): number {
  const walk = (from: number, to?: number) => rawDataBlock(new BitReader(bytes.subarray(from, to)), config, sbr);
  const { audioEnd, channels } = walk(0);
  // Spatial data takes the rest of its unit, so such units come one at a time.
  if (audioEnd === undefined || config.ldSurround) return bytes.length;
  const isPadded = (bit: number): boolean => bitsAt(bytes, bit, -bit & 7) === 0;
  const startsUnit = (at: number): boolean => {
    const end = walk(at).audioEnd;
    return end !== undefined && (isPadded(8 * at + end) || opensKnownPayload(bytes, 8 * at + end));
  };
  const first = (audioEnd + 7) >>> 3;
  const hasPayload = opensKnownPayload(bytes, audioEnd);
  let isZeros = isPadded(audioEnd);
  for (let end = first; end <= Math.min(bytes.length, channels * MAX_CHANNEL_BYTES); end++) {
    const isWhole = isZeros || (hasPayload && end > first && !walk(0, end).quirks);
    if (isWhole && end === bytes.length) return end;
    // Zeros walk as a silent unit too, but far more often they are fill.
    const isFill = bytes[end] === 0 && (end + 1 === bytes.length || bytes[end + 1] === 0 || startsUnit(end + 1));
    if (isWhole && !isFill && startsUnit(end)) return end;
    isZeros &&= bytes[end] === 0;
    if (!isZeros && !hasPayload) break;
  }
  // Padding that is not zero leaves one byte more to be judged as an extension payload.
  return isPadded(audioEnd) ? first : first + 1;
}
