import { BitReader } from '../../bits/bit-reader.js';
import type { Block } from '../block.js';
import type { AudioConfig } from '../config.js';
import type { CodedChannel } from './coded-channel.js';
import { rawDataBlock } from './raw-data-block.js';

/** These are the values of one block as they are coded. Those of SBR are in the block's payloads. */
export interface BlockValues {
  block: Block;
  /** The channel streams are in coded order, those of coupling channels included. */
  channels: CodedChannel[];
}

/** Walks a block of a frame again, for its values. `recycled` is explained in `Walk`. */
export function blockValues(
  { bytes, config }: { bytes: Uint8Array; config: AudioConfig },
  { start, end, sbrHeaders }: Block,
  recycled?: readonly CodedChannel[],
): BlockValues {
  const bits = new BitReader(bytes);
  bits.end = end;
  bits.seek(start);
  const channels: CodedChannel[] = [];
  return { block: rawDataBlock(bits, config, sbrHeaders, channels, recycled), channels };
}
