import { clamp } from '../../text/numbers.js';
import { DIFFERENCE_OFFSET } from '../syntax/scale-factor-values.js';
import { SCALEFACTOR_CODEBOOK } from '../tables/codebooks.js';
import { type Channel, MAX_BANDS } from './channel.js';
import { bitsIn, firstCodebookFor, twinBits } from './codewords.js';
import { allowedError } from './estimate.js';
import { MAX_SCALE_FACTOR, Quantiser, scaleFactorFor } from './quantiser.js';

// This file shapes the noise. Each band is tried with a few scale factors and without any, and the path through those tries
// that has the least distortion for its bits is taken. A path pays for each change of scale factor, as the stream does.

/** The tries lie this far from the scale factor that theory gives. */
const OFFSETS = [-1, 0, 1];
/** The last state of a band leaves it out. */
const LEFT_OUT = OFFSETS.length;
const STATES = LEFT_OUT + 1;
/** Going from coded bands to empty ones, or back, costs about this much in sections. */
const SWITCH_BITS = 3;
/** A band whose whole distortion is worth fewer bits than these is not tried. */
const MIN_BAND_BITS = 6;
/** This stands for the scale factor of a band that is left out, and of a path on which all bands are. */
const NONE = -1;

const quantiser = new Quantiser();
const CENTRES = new Int16Array(MAX_BANDS);

/** For each state of each band, these hold the cost in bits of the best path to it, its scale factor and the state before. */
const COSTS = new Float64Array((MAX_BANDS + 1) * STATES);
const FACTORS = new Int16Array(COSTS.length);
const PREVIOUS = new Uint8Array(COSTS.length);

/** Sets the channel's scale factors, quantised values and peaks. */
export function quantiseChannel(channel: Channel, price: number): void {
  const { bandCount } = channel;
  quantiser.open(channel);
  COSTS.fill(Number.POSITIVE_INFINITY);
  COSTS[LEFT_OUT] = 0;
  FACTORS.fill(NONE, 0, STATES);
  setCentres(channel, price);
  for (let band = 0; band < bandCount; band++) tryBand(channel, band, price);

  let state = LEFT_OUT;
  for (let other = 0; other < LEFT_OUT; other++)
    if (COSTS[bandCount * STATES + other]! < COSTS[bandCount * STATES + state]!) state = other;
  for (let band = bandCount - 1; band >= 0; band--) {
    const at = (band + 1) * STATES + state;
    if (state === LEFT_OUT) channel.leaveOut(band);
    else if (channel.scaleFactors[band] !== FACTORS[at]) quantiser.quantise(channel, band, FACTORS[at]!);
    state = PREVIOUS[at]!;
  }
}

/** All tries must lie so near each other that any difference between them can be coded. */
function setCentres(channel: Channel, price: number): void {
  const { bandCount, weights, roots } = channel;
  const [below, above] = [OFFSETS[0]!, OFFSETS.at(-1)!];
  let highest = 0;
  for (let band = 0; band < bandCount; band++) {
    CENTRES[band] = NONE;
    if (weights[band]! * quantiser.energies[band]! < MIN_BAND_BITS * price) continue;
    const ideal = scaleFactorFor(allowedError(weights[band]!, price), roots[band]! / channel.widthOf(band));
    CENTRES[band] = clamp(ideal, quantiser.leastScaleFactor(band) - below, MAX_SCALE_FACTOR - above);
    highest = Math.max(highest, CENTRES[band]!);
  }
  const lowest = highest + above - below - DIFFERENCE_OFFSET;
  for (let band = 0; band < bandCount; band++)
    if (CENTRES[band] !== NONE) CENTRES[band] = Math.max(CENTRES[band]!, lowest);
}

function tryBand(channel: Channel, band: number, price: number): void {
  const bitsPerError = channel.weights[band]! / price;
  const row = (band + 1) * STATES;

  extend(row, LEFT_OUT, NONE, bitsPerError * quantiser.energies[band]!);
  if (CENTRES[band] === NONE) return;
  for (let state = 0; state < LEFT_OUT; state++) {
    const scaleFactor = CENTRES[band]! + OFFSETS[state]!;
    const error = quantiser.quantise(channel, band, scaleFactor);
    if (channel.peaks[band] === 0) return;
    extend(row, state, scaleFactor, bitsPerError * error + bitsOfTry(channel, band));
  }
}

function bitsOfTry(channel: Channel, band: number): number {
  const codebook = firstCodebookFor(channel.peaks[band]!);
  const bits = twinBits(codebook, channel, band);
  return Math.min(bitsIn(codebook, bits), bitsIn(codebook + 1, bits));
}

/** Finds the best path to one state of the band whose states start at `row`. */
function extend(row: number, state: number, scaleFactor: number, own: number): void {
  for (let before = 0; before < STATES; before++) {
    if (COSTS[row - STATES + before] === Number.POSITIVE_INFINITY) continue;
    const last = FACTORS[row - STATES + before]!;
    const switchBits = (before === LEFT_OUT) === (state === LEFT_OUT) ? 0 : SWITCH_BITS;
    const cost = COSTS[row - STATES + before]! + own + switchBits + differenceBits(last, scaleFactor);
    if (cost >= COSTS[row + state]!) continue;
    COSTS[row + state] = cost;
    FACTORS[row + state] = scaleFactor === NONE ? last : scaleFactor;
    PREVIOUS[row + state] = before;
  }
}

function differenceBits(last: number, scaleFactor: number): number {
  if (scaleFactor === NONE) return 0;
  const difference = last === NONE ? 0 : scaleFactor - last;

  return SCALEFACTOR_CODEBOOK.lengths[difference + DIFFERENCE_OFFSET]!;
}
