import type { BitReader } from '../../bits/bit-reader.js';

/** Reads a sum of parts with these widths. A part follows only if the one before has all its bits set. */
export function escapedValue(
  bits: BitReader,
  name: string,
  widths: readonly number[],
  meaning?: (value: number) => string | undefined,
): number {
  const bit = bits.position;
  let value = 0;
  for (const width of widths) {
    const part = bits.read(width);
    value += part;
    if (part < 2 ** width - 1) break;
  }
  if (bits.tree && !bits.fault) {
    const text = meaning?.(value);
    bits.tree.add({ name, bit, bits: bits.position - bit, value, ...(text && { meaning: text }) });
  }
  return value;
}
