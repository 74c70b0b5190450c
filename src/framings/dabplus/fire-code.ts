// The Fire code lies in bytes 0 and 1 of a super frame and covers bytes 2 to 10. It can locate one burst of up to six
// bits.
import { bigEndian, copyOf, flipBit } from '../../bits/bytes.js';
import { CrcEngine } from '../../crc/engine.js';

export const FIRE_BYTES = 11;
const CHECK_BITS = 16;
const MAX_BURST = 6;
const ENGINE = new CrcEngine(0x782f);

/** Returns the syndrome, which is 0 if the header passes the check. */
export function fireSyndrome(bytes: Uint8Array, at = 0): number {
  return ENGINE.feed(0, bytes, 8 * at + CHECK_BITS, 8 * FIRE_BYTES - CHECK_BITS) ^ bigEndian(bytes, at, 2);
}

/** This table gives the bits of each burst by its syndrome, or null where several bursts share one. */
let bursts: Map<number, number[] | null> | undefined;

function tabulateBursts(): Map<number, number[] | null> {
  const table = new Map<number, number[] | null>();
  for (let first = 0; first < 8 * FIRE_BYTES; first++) {
    // The check bytes are stored first but come last in the polynomial, so no burst runs from them into the data.
    const end = first < CHECK_BITS ? CHECK_BITS : 8 * FIRE_BYTES;
    for (let pattern = 1; pattern < 1 << MAX_BURST; pattern += 2) {
      const bits = Array.from({ length: MAX_BURST }, (_, at) => first + at).filter(
        (bit) => (pattern >> (bit - first)) & 1,
      );
      if (bits.some((bit) => bit >= end)) continue;
      const syndrome = fireSyndrome(withFlips(new Uint8Array(FIRE_BYTES), bits));
      table.set(syndrome, table.has(syndrome) ? null : bits);
    }
  }
  return table;
}

function withFlips(bytes: Uint8Array, bits: readonly number[]): Uint8Array {
  const copy = copyOf(bytes);
  for (const bit of bits) flipBit(copy, bit);
  return copy;
}

/**
 * Returns a copy with the error burst corrected, if the syndrome names one. One random header in 25 also names a burst,
 * so the units' CRCs must confirm the correction.
 */
export function withoutBurst(bytes: Uint8Array): Uint8Array | undefined {
  bursts ??= tabulateBursts();
  const bits = bursts.get(fireSyndrome(bytes));
  return bits ? withFlips(bytes, bits) : undefined;
}
