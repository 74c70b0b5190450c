import type { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { latin1 } from '../../text/decode.js';
import { hexBytes } from '../../text/numbers.js';

/** Fewer characters than these could be text by chance. Zeros may pad the text. */
const TEXT = /^([ -~]{4,})\0*$/;
const SHOWN_BYTES = 16;

/** Moves past bytes to which the standard gives no meaning. They are recorded as text if they are that, else in hex. */
export function opaqueBytes(bits: BitReader, name: string, count: number): void {
  const start = bits.position;
  bits.seek(start + 8 * count);
  if (bits.tree && !bits.fault)
    bits.span(name, start, describe(new BitWriter().copy(bits.bytes, start, 8 * count).finish()));
}

function describe(bytes: Uint8Array): string {
  const text = TEXT.exec(latin1(bytes))?.[1];
  if (text) return `the text "${text}"`;
  return `${hexBytes(bytes.subarray(0, SHOWN_BYTES), ' ')}${bytes.length > SHOWN_BYTES ? ' ...' : ''}`;
}
