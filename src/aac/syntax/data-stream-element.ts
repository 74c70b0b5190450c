import { bitsAt } from '../../bits/bytes.js';
import type { Block } from '../block.js';
import { opaqueBytes } from './opaque-bytes.js';
import type { Walk } from './walk.js';

const TAG_BITS = 4;

export function dataStreamElement({ bits, block }: Walk): void {
  bits.field('element_instance_tag', TAG_BITS);
  const aligned = bits.flag('data_byte_align_flag');
  let count = bits.field('count', 8);
  if (count === 255) count += bits.field('esc_count', 8);
  if (aligned) bits.align(block.start);
  opaqueBytes(bits, 'data_stream_byte', count);
}

/** Says whether a data element of the block sets `data_byte_align_flag`. `bytes` is the frame that holds the block. */
export function hasAlignedData(bytes: Uint8Array, { elements }: Block): boolean {
  return elements.some(({ name, start }) => name === 'DSE' && bitsAt(bytes, start + TAG_BITS, 1) === 1);
}
