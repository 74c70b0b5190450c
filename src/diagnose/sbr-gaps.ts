// This file finds frames without SBR data between frames that have it. Each is sound by itself, but a decoder turns the
// treble off there, and leaves it off until the next SBR header.
import type { AudioConfig } from '../aac/config.js';
import { type Frame, type Place, walksCleanly } from '../items/item.js';
import { MIN_TOOL_FRAMES } from './segments.js';

export const NO_SBR_DATA = 'it has no SBR data';

/** Memory must not grow with a run of silent frames, so a longer one is not taken for a gap. */
const MAX_GAP_FRAMES = 4096;

export class SbrGaps {
  readonly #onGap: (frame: Place) => void;
  /** This is the configuration of the last frame with SBR data, while a gap may follow it. */
  #config: AudioConfig | undefined;
  #gap: Place[] = [];
  #audibleFrames = 0;

  constructor(onGap: (frame: Place) => void) {
    this.#onGap = onGap;
  }

  add(frame: Frame): void {
    const { config, blocks } = frame;
    if (!this.#config && !blocks?.[0]?.sbr) return;
    // What a damaged frame lacks is a symptom.
    if (!blocks || !walksCleanly(frame) || frame.crcStatus === 'mismatch') return;
    const continues =
      config.sampleRate === this.#config?.sampleRate &&
      config.channelConfiguration === this.#config.channelConfiguration;
    if (blocks.every(({ sbr }) => sbr)) {
      if (continues) for (const place of this.#gap) this.#onGap(place);
      this.#restart(config);
      return;
    }
    const { index, offset, length, time, mediaSegment } = frame;
    this.#gap.push({ index, offset, length, time, mediaSegment });
    if (blocks.some(({ hasSpectrum }) => hasSpectrum)) this.#audibleFrames++;
    // A longer run of audio without SBR is a change of configuration, and is reported as one.
    if (!continues || this.#audibleFrames >= MIN_TOOL_FRAMES || this.#gap.length > MAX_GAP_FRAMES)
      this.#restart(undefined);
  }

  #restart(config: AudioConfig | undefined): void {
    this.#config = config;
    if (this.#gap.length > 0) this.#gap = [];
    this.#audibleFrames = 0;
  }
}
