import { type CodedBand, type CodedChannel, forEachWindow } from '../syntax/coded-channel.js';
import { NOISE_HCB } from '../syntax/section-data.js';
import { gainOf, type ScaledChannel } from './scaling.js';

// Noise substitution codes only a band's energy. Lines of one size give exactly that, and their signs make them noise.

/**
 * Fills the noise bands of an element's channels. The same `seed` always gives the same noise, so that a block decodes
 * alike from wherever decoding has started. Seeds must lie two apart, since a pair takes one for each channel.
 */
export function substituteNoise([first, second]: readonly ScaledChannel[], seed: number): void {
  if (first) fillBands(first, seed);
  if (second) fillBands(second, seed + 1, first?.coded);
}

function fillBands({ coded, lines }: ScaledChannel, seed: number, left?: CodedChannel): void {
  const { info, bands, msUsed } = coded;
  for (let at = 0; at < bands.length; at++) {
    const band = bands[at] as CodedBand;
    if (band.codebook !== NOISE_HCB) continue;
    const isShared = msUsed?.[at] && left?.bands[at]?.codebook === NOISE_HCB;
    const origin = Math.imul(isShared ? seed - 1 : seed, lines.length);
    const gain = gainOf(band.scaleFactor);
    forEachWindow(info, band, (from, to) => {
      const size = gain / Math.sqrt(to - from);
      for (let line = from; line < to; line++) lines[line] = size * signOf(origin + line);
    });
  }
}

/** A hash stands in for chance. */
function signOf(count: number): number {
  const goldenRatio = 0x9e3779b1 | 0;
  const once = Math.imul(count + 1, goldenRatio);
  const twice = Math.imul(once ^ (once >>> 15), goldenRatio);
  return (Math.imul(twice ^ (twice >>> 13), goldenRatio) >> 31) | 1;
}
