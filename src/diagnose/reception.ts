// This file measures how well a DAB+ capture was received.

import type { Correction } from '../items/item.js';
import type { Reception } from './report.js';

export class ReceptionCounter {
  counts: Reception | undefined;
  /** A super frame without a header is taken to have had as many access units as the last one. */
  #units = 0;

  add(bytes: number, { seconds, frames, intactFrames, correctedBytes, isWhole }: Correction): void {
    const subchannelBitrate = Math.round((8 * bytes) / seconds);
    this.counts ??= { subchannelBitrate, superFrames: 0, correctedBytes: 0, uncorrectableSuperFrames: 0, lostUnits: 0 };
    this.#units = frames || this.#units;
    this.counts.superFrames++;
    this.counts.correctedBytes += correctedBytes;
    if (isWhole) return;
    this.counts.uncorrectableSuperFrames++;
    this.counts.lostUnits += this.#units - intactFrames;
  }
}
