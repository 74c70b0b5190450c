import type { IcsInfo } from '../syntax/coded-channel.js';
import { ESC_HCB, ZERO_HCB } from '../syntax/section-data.js';
import { type Channel, MAX_BANDS } from './channel.js';
import { bitsIn, firstCodebookFor, twinBits } from './codewords.js';

// This file gives each band a codebook, so that the sections and their lines together take the fewest bits.

export const SECTION_CODEBOOK_BITS = 4;

const CODEBOOKS = ESC_HCB + 1;
/** A band of zeros in a section with lines repeats the scale factor before it, which takes this many bits. */
const REPEAT_BITS = 1;

/** For each codebook, this holds the fewest bits with which the bands so far can end in it. */
const COSTS = new Int32Array(CODEBOOKS);
const NEVER = 1 << 29;
/** For each band and codebook, this holds the codebook of the band before on that cheapest way. */
const PREVIOUS = new Uint8Array(MAX_BANDS * CODEBOOKS);

export function sectionLengthBits({ short }: IcsInfo): number {
  return short ? 3 : 5;
}

export function chooseCodebooks(channel: Channel, info: IcsInfo): void {
  const openingBits = SECTION_CODEBOOK_BITS + sectionLengthBits(info);
  for (let first = 0; first < channel.bandCount; first += channel.bandsPerGroup)
    chooseForGroup(channel, first, first + info.maxSfb, openingBits);
}

function chooseForGroup(channel: Channel, first: number, end: number, openingBits: number): void {
  const { peaks, codebooks } = channel;
  let best = ZERO_HCB;
  COSTS.fill(0);
  for (let band = first; band < end; band++) {
    const peak = peaks[band]!;
    const least = peak ? firstCodebookFor(peak) : ZERO_HCB;
    const before = best;
    const anew = COSTS[best]! + openingBits;
    for (let codebook = 0; codebook < least; codebook++) COSTS[codebook] = NEVER;
    best = least;
    for (let codebook = least, ofTwins = 0; codebook < CODEBOOKS; codebook++) {
      if (codebook & 1) ofTwins = twinBits(codebook, channel, band);
      const goesOn = COSTS[codebook]! <= anew;
      const bits = bitsIn(codebook, ofTwins) + (peak || codebook === ZERO_HCB ? 0 : REPEAT_BITS);
      PREVIOUS[band * CODEBOOKS + codebook] = goesOn ? codebook : before;
      COSTS[codebook] = (goesOn ? COSTS[codebook]! : anew) + bits;
      if (COSTS[codebook]! < COSTS[best]!) best = codebook;
    }
  }
  for (let band = end - 1; band >= first; band--) {
    codebooks[band] = best;
    best = PREVIOUS[band * CODEBOOKS + best]!;
  }
}
