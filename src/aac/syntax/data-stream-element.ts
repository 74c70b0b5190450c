import { opaqueBytes } from './opaque-bytes.js';
import type { Walk } from './walk.js';

export function dataStreamElement({ bits, block }: Walk): void {
  bits.field('element_instance_tag', 4);
  const aligned = bits.flag('data_byte_align_flag');
  let count = bits.field('count', 8);
  if (count === 255) count += bits.field('esc_count', 8);
  if (aligned) bits.align(block.start);
  opaqueBytes(bits, 'data_stream_byte', count);
}
