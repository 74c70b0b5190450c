import type { BitReader } from '../../bits/bit-reader.js';
import type { Block } from '../block.js';
import type { AudioConfig } from '../config.js';
import type { BandTable } from '../tables/bands.js';

/** What the syntax functions of one block share. They note what they learn in `block`. */
export interface Walk {
  bits: BitReader;
  config: AudioConfig;
  bands: BandTable;
  block: Block;
}
