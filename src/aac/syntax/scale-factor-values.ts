// This file gives the values of scale factor data that the walk has passed, and so meets no broken rule.

import type { BitReader } from '../../bits/bit-reader.js';
import { codeWords } from '../../bits/codewords.js';
import type { SyntaxNode } from '../../bits/field-tree.js';
import { HuffmanDecoder, matchIndex, matchLength } from '../../bits/huffman.js';
import { signed } from '../../text/numbers.js';
import { SCALEFACTOR_CODEBOOK } from '../tables/codebooks.js';
import { bandWords, type CodedChannel } from './coded-channel.js';
import { isIntensity, NOISE_HCB, ZERO_HCB } from './section-data.js';
import type { Walk } from './walk.js';

export const scalefactorDecoder = new HuffmanDecoder(SCALEFACTOR_CODEBOOK);

export const DIFFERENCE_OFFSET = 60;
/** The first noise band of a channel holds a plain number in place of a codeword. */
export const NOISE_START_BITS = 9;
const NOISE_START_OFFSET = 256;
/** The noise energy starts this far below `global_gain`. */
const NOISE_OFFSET = 90;

/** Each kind of band keeps a sum of its own. The keys are the standard's names for the differences. */
const SUM_NAMES = { dpcm_sf: 'scale factor', dpcm_noise_nrg: 'noise energy', dpcm_is_position: 'intensity position' };

type Difference = keyof typeof SUM_NAMES;

function differenceFor(codebook: number): Difference {
  if (codebook === NOISE_HCB) return 'dpcm_noise_nrg';
  return isIntensity(codebook) ? 'dpcm_is_position' : 'dpcm_sf';
}

/** Fills in each band's scale factor from bit `start` on, and returns the position after the last. */
export function readScaleFactors({ bits, recycled }: Walk, start: number, { globalGain, bands }: CodedChannel): number {
  let scaleFactor = globalGain;
  let noiseEnergy = globalGain - NOISE_OFFSET;
  let intensityPosition = 0;
  let hasNoise = false;
  let position = start;
  for (const band of bands) {
    const { codebook } = band;
    if (codebook === ZERO_HCB) continue;
    const window = bits.window(position);
    const match = scalefactorDecoder.match(window);
    const opensNoise: boolean = codebook === NOISE_HCB && !hasNoise;
    const width = opensNoise ? NOISE_START_BITS : matchLength(match);
    const difference = opensNoise
      ? (window >>> (32 - width)) - NOISE_START_OFFSET
      : matchIndex(match) - DIFFERENCE_OFFSET;
    hasNoise ||= opensNoise;
    if (codebook === NOISE_HCB) band.scaleFactor = noiseEnergy += difference;
    else if (isIntensity(codebook)) band.scaleFactor = intensityPosition += difference;
    else band.scaleFactor = scaleFactor += difference;
    if (!recycled) band.scaleFactorBits = { bit: position, bits: width };
    position += width;
  }
  return position;
}

/** Returns a node for each band that has a scale factor. */
export function scaleFactorNodes(bits: BitReader, { info, bands, globalGain }: CodedChannel): SyntaxNode[] {
  const sums = { dpcm_sf: globalGain, dpcm_noise_nrg: globalGain - NOISE_OFFSET, dpcm_is_position: 0 };
  return bands.flatMap((band) => {
    const { scaleFactorBits: place, scaleFactor } = band;
    if (!place) return [];
    const name = differenceFor(band.codebook);
    const change = scaleFactor - sums[name];
    sums[name] = scaleFactor;
    const meaning = bits.tree?.opensCodewords
      ? `${scaleFactor} in ${bandWords(info, band)}, where ${codeWords(bits, place.bit, place.bits, signed(change))}`
      : `${bandWords(info, band)}: ${SUM_NAMES[name]} ${scaleFactor}`;
    return { name, ...place, meaning };
  });
}
