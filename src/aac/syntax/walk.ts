import type { BitReader } from '../../bits/bit-reader.js';
import type { Block } from '../block.js';
import type { AudioConfig } from '../config.js';
import type { BandTable } from '../tables/bands.js';
import type { CodedChannel } from './coded-channel.js';

/** A walk is one pass over a block's syntax. Its functions share this state, and store what they learn in `block`. */
export interface Walk {
  bits: BitReader;
  config: AudioConfig;
  bands: BandTable;
  block: Block;
  /** Each channel stream adds its values to this list. Without a list, the values are stepped over. */
  channels: CodedChannel[] | undefined;
  /**
   * A decoder walks a block that is known to be whole, and gives the channels of its last block here. Their memory is
   * used again, spectral data is read without a check, and the places of the bands are not noted.
   */
  recycled: readonly CodedChannel[] | undefined;
}
