import { BitWriter } from '../bits/bit-writer.js';
import { bitsAt } from '../bits/bytes.js';
import { type Block, ELEMENT_NAMES } from './block.js';

const GLOBAL_GAIN = 100;
/** A long window with `max_sfb` 0, and no tools: 11 bits of ics_info and three flags. */
const EMPTY_STREAM_BITS = 14;

/** A silent block with the channel elements, and their tags, of a block in `bytes`. */
export function silentBlock(bytes: Uint8Array, { elements }: Block): Uint8Array {
  const writer = new BitWriter();
  for (const { name, start } of elements) {
    if (name !== 'SCE' && name !== 'CPE' && name !== 'LFE') continue;
    writer.write(ELEMENT_NAMES.indexOf(name), 3).write(bitsAt(bytes, start, 4), 4);
    // A pair has no common window here, and so two whole channel streams.
    if (name === 'CPE') writer.zeros(1).write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
    writer.write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
  }
  return writer.write(ELEMENT_NAMES.indexOf('END'), 3).finish();
}
