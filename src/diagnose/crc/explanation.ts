import type { Frame } from '../../items/item.js';
import type { Hypothesis } from './hypotheses.js';

/** An explanation says why one frame's CRC does not verify. */
export type Explanation =
  | { cause: 'missing-crc-field' | 'unexplained' }
  | { cause: Hypothesis['keys']['cause']; writer: Hypothesis; vouched: boolean }
  | { cause: 'bit-error'; bit: number; field: string };

/** Says whether the frame's CRC differs or cannot be computed, and so needs an explanation. */
export function isSuspect({ crcStatus }: Frame): boolean {
  return crcStatus === 'mismatch' || crcStatus === 'unverifiable';
}
