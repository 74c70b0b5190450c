import type { BitReader } from '../../bits/bit-reader.js';
import { matchIndex, matchLength } from '../../bits/huffman.js';
import type { CodedChannel } from './coded-channel.js';
import {
  DIFFERENCE_OFFSET,
  NOISE_START_BITS,
  readScaleFactors,
  scaleFactorNodes,
  scalefactorDecoder,
} from './scale-factor-values.js';
import { ESC_HCB, NOISE_HCB, type Sections, ZERO_HCB } from './section-data.js';
import type { Walk } from './walk.js';

const STEP_BITS = 12;
/** The codewords within one step cannot move a scale factor further than this. */
const MAX_STEP_CHANGE = 32;

/**
 * A step sums up the codewords that lie whole in a run of STEP_BITS bits, as `sum << 8 | count << 4 | bits`.
 * An entry is 0 until it is first needed, and stays so if not even one codeword fits.
 */
const STEPS = new Int16Array(1 << STEP_BITS);

export function scaleFactorData(walk: Walk, sections: Sections, globalGain: number, channel?: CodedChannel): void {
  const { bits } = walk;
  if (bits.fault) return;
  const start = bits.position;
  if (!walk.recycled) stepOver(bits, sections, globalGain);
  if (bits.fault) return;
  if (channel) bits.seek(readScaleFactors(walk, start, channel));
  bits.group('scale_factor_data', start, channel && bits.tree && scaleFactorNodes(bits, channel));
}

function stepOver(bits: BitReader, sections: Sections, globalGain: number): void {
  const start = bits.position;
  let scaleFactor = globalGain;
  let noiseStarted = false;
  // The scale factors of neighbouring sections form one run, which is walked when another kind of band ends it.
  let run = 0;
  for (let at = 0; at < sections.count; at++) {
    const codebook = sections.codebooks[at] ?? 0;
    const bands = sections.bands[at] ?? 0;
    if (codebook <= ESC_HCB) {
      if (codebook !== ZERO_HCB) run += bands;
      continue;
    }
    scaleFactor = walkRun(bits, run, scaleFactor, start);
    run = 0;
    const opensNoise: boolean = codebook === NOISE_HCB && !noiseStarted;
    noiseStarted ||= opensNoise;
    if (opensNoise) bits.seek(bits.position + NOISE_START_BITS);
    // Noise and intensity bands keep sums of their own, which no rule limits.
    scalefactorDecoder.skip(bits, opensNoise ? bands - 1 : bands);
  }
  walkRun(bits, run, scaleFactor, start);
}

/** Returns the scale factor after `bands` more differences. */
function walkRun(bits: BitReader, bands: number, from: number, start: number): number {
  let position = bits.position;
  let scaleFactor = from;
  for (let left = bands; left > 0; ) {
    const window = bits.window(position);
    const step = STEPS[window >>> (32 - STEP_BITS)] || stepFor(window);
    const count = (step >> 4) & 15;
    if (count > 0 && count <= left && scaleFactor >= MAX_STEP_CHANGE && scaleFactor < 256 - MAX_STEP_CHANGE) {
      position += step & 15;
      scaleFactor += step >> 8;
      left -= count;
      continue;
    }
    const match = scalefactorDecoder.match(window);
    position += matchLength(match);
    scaleFactor += matchIndex(match) - DIFFERENCE_OFFSET;
    left--;
    if (scaleFactor >>> 8) {
      bits.seek(position);
      bits.span('scale_factor_data', start);
      bits.fail(`a scale factor reaches ${scaleFactor}, outside 0 to 255`, position - matchLength(match));
      return 0;
    }
  }
  bits.seek(position);
  return scaleFactor;
}

function stepFor(window: number): number {
  let [sum, count, length] = [0, 0, 0];
  for (
    let match = scalefactorDecoder.match(window);
    length + matchLength(match) <= STEP_BITS;
    match = scalefactorDecoder.match(window << length)
  ) {
    sum += matchIndex(match) - DIFFERENCE_OFFSET;
    length += matchLength(match);
    count++;
  }
  const step = (sum << 8) | (count << 4) | length;
  STEPS[window >>> (32 - STEP_BITS)] = step;
  return step;
}
