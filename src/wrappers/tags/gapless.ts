import { claimOf } from '../../items/claim.js';
import { MAX_TRIM_SECONDS, type Metadata } from '../../items/metadata.js';
import { hex } from '../../text/numbers.js';

// Apple's iTunSMPB tag has hexadecimal words: a zero, the priming, the padding and the played length.

export const GAPLESS_TAG = 'iTunSMPB';

/** Writes the tag's text from numbers of ticks. Apple's players expect eight more words. */
export function gaplessText(priming: number, padding: number, played: number): string {
  return ['', hex(0, 8), hex(priming, 8), hex(padding, 8), hex(played, 16), ...Array(8).fill(hex(0, 8))].join(' ');
}

/** Reads the tag's text, whose words count so many ticks a second. */
export function gaplessTrims(text: string, timescale: number): Pick<Metadata, 'priming' | 'playedSeconds' | 'claims'> {
  const words = text.trim().split(/\s+/);
  const [, priming = 0, , played = 0] = words.map((word) => Math.max(0, Number.parseInt(word, 16) || 0) / timescale);
  if (!(priming <= MAX_TRIM_SECONDS)) return {};
  return {
    priming: priming || undefined,
    playedSeconds: played || undefined,
    claims: claimOf('duration', GAPLESS_TAG, played, { covers: 'less' }),
  };
}
