// This file undoes the joint coding of a channel pair: mid/side and intensity stereo.
import { type CodedChannel, forEachWindow } from '../syntax/coded-channel.js';
import { INTENSITY_HCB, isIntensity, NOISE_HCB } from '../syntax/section-data.js';
import { gainOf } from './scaling.js';

export interface ScaledChannel {
  coded: CodedChannel;
  lines: Float64Array;
}

/** Says whether a pair's coded band holds mid and side. With noise or intensity, `ms_used` has another meaning. */
export function isMidSide(left: CodedChannel, right: CodedChannel, at: number): boolean {
  const codebook = Math.max(left.bands[at]?.codebook ?? 0, right.bands[at]?.codebook ?? 0);
  return right.msUsed?.[at] === true && codebook < NOISE_HCB;
}

/** Turns the lines of a pair into those of its left and right channel, in place. */
export function undoJointStereo(left: ScaledChannel, right: ScaledChannel): void {
  const { info, bands, msUsed } = right.coded;
  bands.forEach((band, at) => {
    if (isIntensity(band.codebook)) {
      const isInPhase = (band.codebook === INTENSITY_HCB) !== (msUsed?.[at] ?? false);
      const gain = (isInPhase ? 1 : -1) * gainOf(-band.scaleFactor);
      forEachWindow(info, band, (from, to) => {
        for (let line = from; line < to; line++) right.lines[line] = gain * (left.lines[line] ?? 0);
      });
    } else if (isMidSide(left.coded, right.coded, at)) {
      forEachWindow(info, band, (from, to) => {
        for (let line = from; line < to; line++) {
          const mid = left.lines[line] ?? 0;
          const side = right.lines[line] ?? 0;
          left.lines[line] = mid + side;
          right.lines[line] = mid - side;
        }
      });
    }
  });
}
