import { BitReader } from '../bits/bit-reader.js';
import type { AudioConfig } from './config.js';
import { rawDataBlock } from './syntax/raw-data-block.js';

/** Says whether the bytes are blocks with the config's own elements, back to back up to the last byte. */
export function isWholeBlocks(bytes: Uint8Array, config: AudioConfig): boolean {
  const bits = new BitReader(bytes);
  while (bits.remaining > 0) {
    const { fault, quirks, channels } = rawDataBlock(bits, config);
    if (fault || quirks || !channels) return false;
  }
  return true;
}
