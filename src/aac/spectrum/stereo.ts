// This file undoes the joint coding of a channel pair: mid/side and intensity stereo.
import { type CodedBand, type CodedChannel, forEachWindow, windowLength } from '../syntax/coded-channel.js';
import { INTENSITY_HCB, isIntensity, NOISE_HCB } from '../syntax/section-data.js';
import { gainOf, type ScaledChannel } from './scaling.js';

/** Says whether a pair's coded band holds mid and side. With noise or intensity, `ms_used` has another meaning. */
export function isMidSide(left: CodedChannel, right: CodedChannel, at: number): boolean {
  const codebook = Math.max(left.bands[at]?.codebook ?? 0, right.bands[at]?.codebook ?? 0);
  return right.msUsed?.[at] === true && codebook < NOISE_HCB;
}

/** Turns the mid/side bands of a pair into left and right, in place. */
export function undoMidSide(left: ScaledChannel, right: ScaledChannel): void {
  const { info, bands, msUsed } = right.coded;
  if (!msUsed) return;
  const length = windowLength(info);
  for (let index = 0; index < bands.length; index++) {
    if (!isMidSide(left.coded, right.coded, index)) continue;
    const { sfb, firstWindow, windows } = bands[index] as CodedBand;
    for (let at = firstWindow * length; at < (firstWindow + windows) * length; at += length)
      sumAndDifference(left.lines, right.lines, at + (info.edges[sfb] ?? 0), at + (info.edges[sfb + 1] ?? 0));
  }
}

function sumAndDifference(left: Float64Array, right: Float64Array, from: number, to: number): void {
  for (let line = from; line < to; line++) {
    const mid = left[line] ?? 0;
    const side = right[line] ?? 0;
    left[line] = mid + side;
    right[line] = mid - side;
  }
}

/** Fills the intensity bands of the right channel from the left one. */
export function applyIntensity(left: ScaledChannel, right: ScaledChannel): void {
  const { info, bands, msUsed } = right.coded;
  for (let at = 0; at < bands.length; at++) {
    const band = bands[at] as CodedBand;
    if (!isIntensity(band.codebook)) continue;
    const isInPhase = (band.codebook === INTENSITY_HCB) !== (msUsed?.[at] ?? false);
    const gain = (isInPhase ? 1 : -1) * gainOf(-band.scaleFactor);
    forEachWindow(info, band, (from, to) => {
      for (let line = from; line < to; line++) right.lines[line] = gain * (left.lines[line] ?? 0);
    });
  }
}
