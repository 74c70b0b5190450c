import {
  EIGHT_SHORT_SEQUENCE,
  LONG_START_SEQUENCE,
  LONG_STOP_SEQUENCE,
  ONLY_LONG_SEQUENCE,
} from '../syntax/ics-info.js';
import { SHORT_WINDOWS } from '../transform/mdct.js';
import { type Analysis, type View, widthOf } from './analysis.js';
import { bitsOfBand, estimatedBits, sumOfRoots } from './estimate.js';

// This file chooses between a long window and short ones, and groups the short ones.

/** A group's scale factor and its share of a section take about this many bits, in a band that is coded. */
const BAND_BITS = 5;
/** Short windows must be this much cheaper, since the windows that lead to them and back resolve pitch less well. */
const SHORT_HANDICAP = 1.1;

/** In a steady block, one threshold for all the time costs fewer bits than these more than one for each short window. */
const STEADY_BITS = 60;

/** The channels are coded up to these numbers of bands. */
export interface BandLimits {
  long: number;
  short: number;
}

export interface WindowChoice {
  wantsShort: boolean;
  /** Each entry is the number of windows in one group, should the block be short. */
  groups: readonly number[];
}

const ROOTS = new Float64Array(SHORT_WINDOWS);
/** The bits of a group are found by its first window, times the number of windows, plus its last. */
const GROUP_BITS = new Float64Array(SHORT_WINDOWS * SHORT_WINDOWS);

export const STEADY: WindowChoice = { wantsShort: false, groups: [SHORT_WINDOWS] };

/** Chooses for the channels of one element. A block in which nothing changes enough to part its windows stays long. */
export function chooseWindows(channels: readonly Analysis[], limits: BandLimits, price: number): WindowChoice {
  if (channels.every(({ short }) => isSteady(short, limits.short))) return STEADY;
  GROUP_BITS.fill(0);
  for (const { short } of channels) addGroupBits(short, limits.short, price);
  const { groups, bits } = cheapestGroups();
  const longBits = (): number => channels.reduce((sum, { long }) => sum + bitsOfLong(long, limits.long, price), 0);
  return { groups, wantsShort: groups.length > 1 && SHORT_HANDICAP * bits < longBits() };
}

/** Says whether the thresholds change so little over a block that no tool could gain by following them. */
export function isSteady({ sensitivities, edges, bands }: View, limit: number): boolean {
  let bits = 0;
  for (let band = 0; band < limit; band++) {
    let sum = 0;
    let product = 1;
    for (let at = band; at < sensitivities.length; at += bands) {
      sum += sensitivities[at]!;
      product *= sensitivities[at]!;
    }
    bits += 0.5 * widthOf(edges, band) * (SHORT_WINDOWS * Math.log2(sum / SHORT_WINDOWS) - Math.log2(product));
  }
  return bits < STEADY_BITS;
}

export function sequenceFor(followsShort: boolean, wantsShort: boolean, leadsToShort: boolean): number {
  if (wantsShort || (followsShort && leadsToShort)) return EIGHT_SHORT_SEQUENCE;
  if (followsShort) return LONG_STOP_SEQUENCE;
  return leadsToShort ? LONG_START_SEQUENCE : ONLY_LONG_SEQUENCE;
}

function withSideBits(bits: number): number {
  return bits + Math.min(bits, BAND_BITS);
}

function bitsOfLong({ lines, edges, weights }: View, bands: number, price: number): number {
  let bits = 0;
  for (let band = 0; band < bands; band++) bits += withSideBits(bitsOfBand(lines, edges, band, weights[band]!, price));
  return bits;
}

/** The windows of a group share their step, so the most sensitive of them makes all others dear. */
function addGroupBits({ lines, edges, weights, bands, windowLength }: View, limit: number, price: number): void {
  for (let band = 0; band < limit; band++) {
    const width = widthOf(edges, band);
    for (let window = 0, from = edges[band]!; window < SHORT_WINDOWS; window++, from += windowLength)
      ROOTS[window] = sumOfRoots(lines, from, from + width);
    for (let first = 0; first < SHORT_WINDOWS; first++) {
      for (let last = first, roots = 0, weight = 0; last < SHORT_WINDOWS; last++) {
        const windows = last - first + 1;
        roots += ROOTS[last]!;
        weight += weights[last * bands + band]!;
        GROUP_BITS[first * SHORT_WINDOWS + last]! += withSideBits(
          estimatedBits(roots, windows * width, weight / windows, price),
        );
      }
    }
  }
}

function cheapestGroups(): { groups: number[]; bits: number } {
  const best = [{ groups: [] as number[], bits: 0 }];
  for (let last = 0; last < SHORT_WINDOWS; last++) {
    const bitsFrom = (first: number): number => best[first]!.bits + GROUP_BITS[first * SHORT_WINDOWS + last]!;
    let start = 0;
    for (let first = 1; first <= last; first++) if (bitsFrom(first) < bitsFrom(start)) start = first;
    best.push({ groups: [...best[start]!.groups, last - start + 1], bits: bitsFrom(start) });
  }
  return best[SHORT_WINDOWS]!;
}
