import type { Channel } from './channel.js';
import { estimatedBits, sumOfRoots } from './estimate.js';
import { BLOCK_LENGTH } from './hearing.js';

const MID = new Float64Array(BLOCK_LENGTH);
const SIDE = new Float64Array(BLOCK_LENGTH);

/** Turns each band of a pair into mid and side where that takes fewer bits, and returns a flag for each band. */
export function chooseMidSide(left: Channel, right: Channel, price: number): boolean[] {
  const used: boolean[] = [];
  for (let band = 0; band < left.bandCount; band++) {
    const from = left.starts[band]!;
    const to = left.starts[band + 1]!;
    for (let line = from; line < to; line++) {
      MID[line] = (left.lines[line]! + right.lines[line]!) / 2;
      SIDE[line] = (left.lines[line]! - right.lines[line]!) / 2;
    }
    // An error in either comes out of both speakers.
    const weight = left.weights[band]! + right.weights[band]!;
    const mid = sumOfRoots(MID, from, to);
    const side = sumOfRoots(SIDE, from, to);
    const bits = estimatedBits(mid, to - from, weight, price) + estimatedBits(side, to - from, weight, price);
    const isCheaper = bits < left.bandBits(band, price) + right.bandBits(band, price);
    used.push(isCheaper);
    if (!isCheaper) continue;
    replaceBand(left, band, MID, mid, weight);
    replaceBand(right, band, SIDE, side, weight);
  }
  return used;
}

function replaceBand(channel: Channel, band: number, lines: Float64Array, roots: number, weight: number): void {
  for (let line = channel.starts[band]!; line < channel.starts[band + 1]!; line++) channel.lines[line] = lines[line]!;
  channel.roots[band] = roots;
  channel.weights[band] = weight;
}
