import type { CrcCheck, FrameContent } from '../items/item.js';
import { rounded } from '../text/numbers.js';
import type { CrcCounts } from './report.js';

const STORED_BITS = 16;

export class CrcCounter {
  readonly #frames = { ok: 0, mismatch: 0, unverifiable: 0, absent: 0, unchecked: 0 };
  readonly sbr = { ok: 0, mismatch: 0 };
  #coveredBits = 0;
  #verifiedBits = 0;

  add({ crcStatus, crcChecks, bytes, blocks }: FrameContent): void {
    if (blocks?.[0]?.sbr && crcStatus !== 'unverifiable' && crcStatus !== 'mismatch') {
      for (const { sbr = [] } of blocks)
        for (const { crc } of sbr) if (crc) this.sbr[crc.stored === crc.computed ? 'ok' : 'mismatch']++;
    }
    this.#frames[crcStatus]++;
    if (crcStatus !== 'ok' && crcStatus !== 'mismatch') return;
    this.#coveredBits += coveredBits(crcChecks);
    this.#verifiedBits += 8 * bytes.length;
  }

  counts(): CrcCounts {
    return { ...this.#frames, coveredShare: this.#verifiedBits && rounded(this.#coveredBits / this.#verifiedBits, 3) };
  }
}

/** Counts the bits whose damage the CRCs would show. The two windows of a short CPE overlap, and count once. */
export function coveredBits(checks: readonly CrcCheck[]): number {
  let covered = 0;
  for (const { regions } of checks) {
    let reached = 0;
    for (const { bit, bits } of regions) {
      covered += Math.max(0, bit + bits - Math.max(bit, reached));
      reached = Math.max(reached, bit + bits);
    }
    covered += STORED_BITS;
  }
  return covered;
}
