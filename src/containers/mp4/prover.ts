import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, type AudioConfig, hasElementIds, plainConfig, tableIndexFor } from '../../aac/config.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader } from '../../bits/bit-reader.js';
import { allZero, byteAt } from '../../bits/bytes.js';
import type { TrackConfig } from '../../items/packet.js';
import type { RandomAccess } from '../../items/source.js';

// A sample is where the index says if a block walks there.

/** This is a sample as the index gives it. */
export interface Sample {
  offset: number;
  size: number;
  config: TrackConfig;
}

/** Samples up to this size are silent, and so alike that they also fit in each other's places. */
export const MAX_SILENT_BYTES = 24;
/** No access unit of up to 48 channels is larger. */
export const MAX_UNIT_BYTES = 48 * 768;

export class Prover {
  readonly #file: RandomAccess;
  readonly #configs = new Map<TrackConfig, AudioConfig>();

  constructor(file: RandomAccess) {
    this.#file = file;
  }

  canProve(config: TrackConfig): boolean {
    return hasElementIds(this.configOf(config));
  }

  /** Says whether the sample walks to its exact end under this shift. Some writers pad their samples with zeros. */
  fits(sample: Sample, shift: number): boolean {
    const walked = this.#walk(sample, shift);
    return walked !== undefined && allZero(walked.bytes, walked.length, sample.size);
  }

  /** Returns the length of the block that the sample opens with under this shift, or 0 if there is none. */
  blockLength(sample: Sample, shift: number): number {
    return this.#walk(sample, shift)?.length ?? 0;
  }

  configOf(track: TrackConfig): AudioConfig {
    const { audioSpecificConfig: bytes, sampleRate = 0 } = track;
    const config =
      this.#configs.get(track) ??
      (bytes ? audioSpecificConfig(new BitReader(bytes), true) : plainConfig(AAC_LC, tableIndexFor(sampleRate), 0));
    this.#configs.set(track, config);
    return config;
  }

  #walk({ offset, size, config }: Sample, shift: number): { bytes: Uint8Array; length: number } | undefined {
    const at = offset + shift;
    if (at < 0 || size === 0 || at + size > this.#file.size || size > MAX_UNIT_BYTES) return undefined;
    const bytes = this.#file.read(at, size);
    // Some muxers store ADTS frames, whose syncword no block can open with. The framing judges those.
    if (bytes[0] === 0xff && (byteAt(bytes, 1) & 0xf6) === 0xf0) return { bytes, length: size };
    const { fault, end, hasSpectrum } = rawDataBlock(new BitReader(bytes), this.configOf(config));
    // A few bytes of anything may pass for a silent block.
    return !fault && (end === 8 * size || hasSpectrum) ? { bytes, length: end >>> 3 } : undefined;
  }
}
