import type { BitReader } from '../../bits/bit-reader.js';
import { HuffmanDecoder, matchIndex, matchLength } from '../../bits/huffman.js';
import { SCALEFACTOR_CODEBOOK } from '../tables/codebooks.js';
import { ESC_HCB, NOISE_HCB, type Section, ZERO_HCB } from './section-data.js';

export const scalefactorDecoder = new HuffmanDecoder(SCALEFACTOR_CODEBOOK);

const DIFFERENCE_OFFSET = 60;
/** The first noise band of a channel holds a plain number in place of a codeword. */
const NOISE_START_BITS = 9;

export function scaleFactorData(bits: BitReader, sections: readonly Section[], globalGain: number): void {
  if (bits.fault) return;
  const start = bits.position;
  let position = start;
  let scaleFactor = globalGain;
  let noiseStarted = false;
  for (const { codebook, bands } of sections) {
    if (codebook === ZERO_HCB) continue;
    let left = bands;
    if (codebook === NOISE_HCB && !noiseStarted) {
      noiseStarted = true;
      position += NOISE_START_BITS;
      left--;
    }
    for (; left > 0; left--) {
      const match = scalefactorDecoder.match(bits.window(position));
      position += matchLength(match);
      // Noise and intensity bands keep sums of their own, which no rule limits.
      if (codebook > ESC_HCB) continue;
      scaleFactor += matchIndex(match) - DIFFERENCE_OFFSET;
      if (scaleFactor >>> 8) {
        bits.seek(position);
        bits.span('scale_factor_data', start);
        bits.fail(`a scale factor reaches ${scaleFactor}, outside 0 to 255`, position - matchLength(match));
        return;
      }
    }
  }
  bits.seek(position);
  bits.span('scale_factor_data', start);
}
