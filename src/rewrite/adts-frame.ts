// Writes ADTS frames. The bits of a block are never changed.
import { concat, copyOf, setBits } from '../bits/bytes.js';
import { PLAIN_ADTS } from '../stream/adts/context.js';
import { type AdtsFrame, parseAdtsFrame } from '../stream/adts/frame.js';
import { CRC_BYTES, HEADER_BYTES, setField } from '../stream/adts/header.js';

export function headerOf({ bytes, context }: AdtsFrame): Uint8Array {
  const start = context.outerHeader ?? 0;
  return copyOf(bytes.subarray(start, start + HEADER_BYTES));
}

/** Of a frame that walks. Any padding stays with the last block. */
export function blocksOf({ bytes, blocks = [], crcChecks }: AdtsFrame): Uint8Array[] {
  const isPadded = (index: number): boolean => index === blocks.length - 1 && crcChecks.length < 2;
  return blocks.map(({ start, end }, index) => bytes.subarray(start >>> 3, isPadded(index) ? undefined : end >>> 3));
}

/** A frame with this header, apart from its protection, length and number of blocks. The CRC fields are left zero. */
export function assembleAdts(header: Uint8Array, blocks: readonly Uint8Array[], isProtected: boolean): Uint8Array {
  const crc = new Uint8Array(isProtected ? CRC_BYTES : 0);
  const hasTable = isProtected && blocks.length > 1;
  const table = new Uint8Array(hasTable ? 2 * (blocks.length - 1) : 0);
  for (let index = 0, position = 0; index < table.length / 2; index++) {
    position += (blocks[index]?.length ?? 0) + CRC_BYTES;
    setBits(table, 16 * index, 16, position);
  }
  const frame = concat([header, table, crc, ...blocks.flatMap((block) => (hasTable ? [block, crc] : [block]))]);
  setField(frame, 'protection_absent', isProtected ? 0 : 1);
  setField(frame, 'frame_length', frame.length);
  setField(frame, 'number_of_raw_data_blocks_in_frame', blocks.length - 1);
  return frame;
}

/** The same, with its CRCs computed. */
export function buildAdts(header: Uint8Array, blocks: readonly Uint8Array[], isProtected: boolean): Uint8Array {
  const frame = assembleAdts(header, blocks, isProtected);
  const checks = isProtected ? parseAdtsFrame(frame, PLAIN_ADTS).crcChecks : [];
  for (const { bit, computed = 0 } of checks) setBits(frame, bit, 16, computed);
  return frame;
}
