import type { Frame } from '../../items/item.js';
import type { Hypothesis } from './hypotheses.js';

/** Why one frame's CRC is not in order. */
export type Explanation =
  | { cause: 'missing-crc-field' | 'unexplained' }
  | { cause: Hypothesis['keys']['cause']; writer: Hypothesis; vouched: boolean }
  | { cause: 'bit-error'; bit: number; field: string };

/** Whether the frame needs an explanation. */
export function isSuspect({ crcStatus }: Frame): boolean {
  return crcStatus === 'mismatch' || crcStatus === 'unverifiable';
}
