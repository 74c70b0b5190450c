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
}
