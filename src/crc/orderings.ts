// A writer can store a checksum in eight orderings: any mix of inverting, reversing all bits and swapping bytes.

export const ORDERINGS = [
  'normal',
  'reversed',
  'swapped',
  'reversed+swapped',
  'inverted',
  'inverted+reversed',
  'inverted+swapped',
  'inverted+reversed+swapped',
] as const;

export type Ordering = (typeof ORDERINGS)[number];

// An ordering's place in the list, read as binary, says which of the three steps it takes.
const REVERSED = 1;
const SWAPPED = 2;
const INVERTED = 4;

/** Returns the low `width` bits of `value`, up to 16, in reverse. */
export function reflect(value: number, width: number): number {
  let bits = ((value & 0x5555) << 1) | ((value >>> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >>> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >>> 4) & 0x0f0f);
  return swapBytes(bits) >>> (16 - width);
}

function swapBytes(value: number): number {
  return ((value & 0xff) << 8) | (value >>> 8);
}

/** Returns a 16-bit value as `ordering` stores it. Every ordering is its own inverse. */
export function reorder(value: number, ordering: Ordering): number {
  const steps = ORDERINGS.indexOf(ordering);
  let result = steps & INVERTED ? value ^ 0xffff : value;
  if (steps & REVERSED) result = reflect(result, 16);
  return steps & SWAPPED ? swapBytes(result) : result;
}

/** Returns the first ordering of `computed` that equals `stored`. */
export function matchingOrdering(computed: number, stored: number): Ordering | undefined {
  return ORDERINGS.find((ordering) => reorder(computed, ordering) === stored);
}

/** Returns a value of any number of bytes as `ordering` stores it. */
export function reorderBytes(bytes: Uint8Array, ordering: Ordering): Uint8Array {
  const steps = ORDERINGS.indexOf(ordering);
  let result = bytes.map((byte) => (steps & INVERTED ? ~byte : byte));
  if (steps & REVERSED) result = result.map((byte) => reflect(byte, 8)).reverse();
  return steps & SWAPPED ? result.reverse() : result;
}
