import { BitWriter } from '../bits/bit-writer.js';
import { bitsAt } from '../bits/bytes.js';
import { type Block, ELEMENT_NAMES, type ElementName } from './block.js';

export interface ChannelElement {
  name: ElementName;
  tag: number;
}

const GLOBAL_GAIN = 100;
/** An empty channel stream has 11 bits of ics_info (a long window with `max_sfb` 0) and three tool flags, all zero. */
const EMPTY_STREAM_BITS = 14;

/** Returns the channel elements of a block with their instance tags. `bytes` is the frame that holds the block. */
export function channelElementsOf(bytes: Uint8Array, { elements }: Block): ChannelElement[] {
  return elements
    .filter(({ name }) => name === 'SCE' || name === 'CPE' || name === 'LFE')
    .map(({ name, start }) => ({ name, tag: bitsAt(bytes, start, 4) }));
}

export function silentBlock(elements: readonly ChannelElement[]): Uint8Array {
  const writer = new BitWriter();
  for (const { name, tag } of elements) {
    writer.write(ELEMENT_NAMES.indexOf(name), 3).write(tag, 4);
    // A pair has no common window here, and so two whole channel streams.
    if (name === 'CPE') writer.zeros(1).write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
    writer.write(GLOBAL_GAIN, 8).zeros(EMPTY_STREAM_BITS);
  }
  return writer.write(ELEMENT_NAMES.indexOf('END'), 3).finish();
}
