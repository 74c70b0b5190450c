// These functions work on byte arrays. Reads past the end give zeros, so callers check lengths where it matters.

export function byteAt(bytes: Uint8Array, at: number): number {
  // One read past the end would make the engine compile this, and all that inlines it, for the slow case.
  return at >= 0 && at < bytes.length ? (bytes[at] as number) : 0;
}

/** Reads an unsigned big-endian number, which is exact up to 2^53. */
export function bigEndian(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = 0; index < length; index++) value = value * 256 + byteAt(bytes, at + index);
  return value;
}

export function littleEndian(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = length - 1; index >= 0; index--) value = value * 256 + byteAt(bytes, at + index);
  return value;
}

/** Says whether the bytes at `at` spell `text`, one byte to a character. */
export function spells(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

export function findText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0);
  let at = bytes.indexOf(first, from);
  while (at >= 0 && !spells(bytes, at, text)) at = bytes.indexOf(first, at + 1);
  return at;
}

export function allZero(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] !== 0) return false;
  return true;
}

export function areEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, at) => byte === other[at]);
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Returns a true copy, since `slice` on a Node Buffer would share its memory. */
export function copyOf(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

/** Reads up to 8 bits at any position, most significant first. */
export function bitsAt(bytes: Uint8Array, bit: number, width: number): number {
  const pair = (byteAt(bytes, bit >>> 3) << 8) | byteAt(bytes, (bit >>> 3) + 1);
  return (pair >>> (16 - width - (bit & 7))) & ((1 << width) - 1);
}

/** Says whether `length` bytes from any bit on are zeros. */
export function areZeros(bytes: Uint8Array, bit: number, length: number): boolean {
  for (let at = 0; at < length; at++) if (bitsAt(bytes, bit + 8 * at, 8) !== 0) return false;
  return true;
}

export function flipBit(bytes: Uint8Array, bit: number): void {
  bytes[bit >>> 3] = byteAt(bytes, bit >>> 3) ^ (0x80 >>> (bit & 7));
}

/** Overwrites a field in place. */
export function setBits(bytes: Uint8Array, bit: number, width: number, value: number): void {
  for (let index = 0; index < width; index++) {
    if (bitsAt(bytes, bit + index, 1) !== ((value >>> (width - 1 - index)) & 1)) flipBit(bytes, bit + index);
  }
}
