import type { Frame } from '../../items/item.js';
import type { LikelyCause, Odds } from './causes.js';
import type { Hypothesis } from './hypotheses.js';

/** An explanation says why one frame's CRC does not verify. */
export type Explanation =
  | { cause: 'missing-crc-field' }
  | { cause: 'unexplained'; likely?: LikelyCause }
  /** `odds` are given where the writer's fault is a guess. */
  | { cause: Hypothesis['keys']['cause']; writer: Hypothesis; vouched: boolean; odds?: Odds }
  | { cause: 'bit-error'; bit: number; field: string };

/** Returns the bit at which parsing stops, if it does. */
export function stopBitOf({ problems }: Frame): number | undefined {
  return problems.find(({ bitRole }) => bitRole === 'parse-stop')?.bit;
}

/** Says whether the frame's CRC differs or cannot be computed, and so needs an explanation. */
export function isSuspect({ crcStatus }: Frame): boolean {
  return crcStatus === 'mismatch' || crcStatus === 'unverifiable';
}
