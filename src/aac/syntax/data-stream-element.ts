import type { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { latin1 } from '../../text/decode.js';
import { hexBytes } from '../../text/numbers.js';
import type { Walk } from './walk.js';

/** Fewer characters than these could be text by chance. Zeros may pad the text. */
const TEXT = /^([ -~]{4,})\0*$/;
const SHOWN_BYTES = 16;

export function dataStreamElement({ bits, block }: Walk): void {
  bits.field('element_instance_tag', 4);
  const aligned = bits.flag('data_byte_align_flag');
  let count = bits.field('count', 8);
  if (count === 255) count += bits.field('esc_count', 8);
  if (aligned) bits.align(block.start);
  bits.skip('data_stream_byte', 8 * count, bits.tree && describeBytesAhead(bits, count));
}

/** The standard gives the bytes no meaning, so they are shown as text if they are that, and else in hex. */
function describeBytesAhead({ bytes, position, remaining }: BitReader, count: number): string {
  const data = new BitWriter().copy(bytes, position, Math.min(8 * count, remaining)).finish();
  const text = TEXT.exec(latin1(data))?.[1];
  if (text) return `the text "${text}"`;
  return `${hexBytes(data.subarray(0, SHOWN_BYTES), ' ')}${count > SHOWN_BYTES ? ' ...' : ''}`;
}
