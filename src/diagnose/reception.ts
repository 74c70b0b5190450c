// How well a DAB+ capture was received.
import { SUPER_FRAME_SECONDS } from '../stream/dabplus/header.js';
import { holdingUnits, type SuperFrame } from '../stream/dabplus/super-frame.js';
import type { Reception } from './report.js';

export class ReceptionCounter {
  counts: Reception | undefined;
  /** A super frame without a header is taken to have had as many as the last. */
  #units = 0;

  add(superFrame: SuperFrame): void {
    const subchannelBitrate = Math.round((8 * superFrame.bytes.length) / SUPER_FRAME_SECONDS);
    this.counts ??= { subchannelBitrate, superFrames: 0, correctedBytes: 0, uncorrectableSuperFrames: 0, lostUnits: 0 };
    this.#units = superFrame.units.length || this.#units;
    this.counts.superFrames++;
    this.counts.correctedBytes += superFrame.correctedBytes;
    if (superFrame.isWhole) return;
    this.counts.uncorrectableSuperFrames++;
    this.counts.lostUnits += this.#units - holdingUnits(superFrame);
  }
}
