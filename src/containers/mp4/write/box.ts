// These functions build boxes and their fields. A box is a list of parts, so that a large table is never copied.

export type Parts = readonly Uint8Array[];
type Content = readonly (Uint8Array | Parts)[];

export const MAX_UINT32 = 0xffffffff;
const HEADER_BYTES = 8;
const LARGE_HEADER_BYTES = 16;
/** This value in the size field means that a 64-bit size follows the type. */
const HAS_LARGE_SIZE = 1;

/** Returns unsigned big-endian numbers of `width` bytes each. */
export function table(width: number, values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(width * values.length);
  for (let index = 0; index < values.length; index++) {
    let rest = values[index] as number;
    for (let at = width * (index + 1) - 1; rest > 0 && at >= width * index; at--, rest = Math.floor(rest / 256))
      bytes[at] = rest % 256;
  }
  return bytes;
}

export const u8 = (...values: number[]): Uint8Array => table(1, values);
export const u16 = (...values: number[]): Uint8Array => table(2, values);
export const u32 = (...values: number[]): Uint8Array => table(4, values);
export const zeros = (length: number): Uint8Array => new Uint8Array(length);
export const codes = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export function lengthOf(parts: Parts): number {
  return parts.reduce((sum, { length }) => sum + length, 0);
}

export function boxHeader(type: string, bodyBytes: number): Parts {
  return HEADER_BYTES + bodyBytes > MAX_UINT32
    ? [u32(HAS_LARGE_SIZE), codes(type), table(8, [LARGE_HEADER_BYTES + bodyBytes])]
    : [u32(HEADER_BYTES + bodyBytes), codes(type)];
}

export function box(type: string, ...content: Content): Parts {
  const body = content.flat();
  return [...boxHeader(type, lengthOf(body)), ...body];
}

/** A full box begins with a version and flags. */
export function fullBox(type: string, { version = 0, flags = 0 }, ...content: Content): Parts {
  return box(type, u8(version), table(3, [flags]), ...content);
}
