import type { BitReader } from '../../bits/bit-reader.js';
import type { IcsInfo } from './coded-channel.js';

/** A section is a run of scale factor bands in one window group that share a codebook. */
export interface Sections {
  count: number;
  codebooks: Uint8Array;
  bands: Uint8Array;
  /** Each section has this many spectral values, over all windows of its group. */
  values: Uint16Array;
}

/** A channel has at most eight groups of 15 bands. */
const MAX_SECTIONS = 120;

/** An hour has millions of sections, so all channels reuse this object. It is valid until the next channel is read. */
const SECTIONS: Sections = {
  count: 0,
  codebooks: new Uint8Array(MAX_SECTIONS),
  bands: new Uint8Array(MAX_SECTIONS),
  values: new Uint16Array(MAX_SECTIONS),
};

export const ZERO_HCB = 0;
export const ESC_HCB = 11;
const RESERVED_HCB = 12;
export const NOISE_HCB = 13;
const INTENSITY_HCB2 = 14;
export const INTENSITY_HCB = 15;

export function hasSpectralData(codebook: number): boolean {
  return codebook !== ZERO_HCB && codebook <= ESC_HCB;
}

export function isIntensity(codebook: number): boolean {
  return codebook === INTENSITY_HCB || codebook === INTENSITY_HCB2;
}

const CODEBOOKS: readonly string[] = [
  'all zero',
  ...Array.from({ length: 10 }, (_, index) => `spectrum codebook ${index + 1}`),
  'spectrum codebook 11, with escapes',
  'reserved',
  'noise substitution',
  'intensity stereo, out of phase',
  'intensity stereo, in phase',
];

export function sectionData(
  bits: BitReader,
  { short, maxSfb, groups, edges }: IcsInfo,
  isSecondOfPair: boolean,
): Sections {
  const { codebooks, bands, values } = SECTIONS;
  let count = 0;
  const width = short ? 3 : 5;
  const escapeValue = (1 << width) - 1;
  bits.open('section_data');
  for (const windows of groups) {
    // A length of 0 makes no progress, so only the end of the data is sure to stop this loop.
    for (let band = 0; band < maxSfb && !bits.fault; ) {
      const codebook = bits.field('sect_cb', 4, CODEBOOKS);
      if (codebook === RESERVED_HCB) bits.fail('sect_cb is 12, a reserved codebook');
      if (!isSecondOfPair && isIntensity(codebook))
        bits.fail(`sect_cb is ${codebook}, but only the second channel of a pair can have intensity stereo`);
      let end = band;
      let step: number;
      do {
        step = bits.field('sect_len_incr', width);
        end += step;
      } while (step === escapeValue && end <= maxSfb);
      if (end > maxSfb) bits.fail(`a section ends at band ${end}, past max_sfb ${maxSfb}`);
      else if (end > band) {
        codebooks[count] = codebook;
        bands[count] = end - band;
        values[count++] = ((edges[end] ?? 0) - (edges[band] ?? 0)) * windows;
      }
      band = end;
    }
  }
  bits.close();
  SECTIONS.count = count;
  return SECTIONS;
}
