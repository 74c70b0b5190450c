import { FULL_SCALE } from '../../aac/spectrum/scaling.js';
import type { Levels } from '../../diagnose/report.js';
import { rounded } from '../../text/numbers.js';
import type { Samples } from '../sound-writer.js';
import { soundsAlike } from '../wav.js';
import { LoudnessMeter } from './loudness.js';
import { PartMeter } from './part-meter.js';
import { ClippingFinder, SilenceFinder, type SoundFault, type Step } from './stretches.js';

const LEVEL_DECIMALS = 2;

/** A meter measures the samples of a whole stream, through any change of its format. */
export class Meter {
  readonly #onFault: (fault: SoundFault) => void;
  readonly #loudness = new LoudnessMeter();
  readonly #silence: SilenceFinder;
  readonly #clipping: ClippingFinder;
  /** These are the peaks of the parts that have ended. */
  readonly #samplePeaks = new Map<string, number>();
  #truePeak = 0;
  #part: PartMeter | undefined;

  constructor(onFault: (fault: SoundFault) => void) {
    this.#onFault = onFault;
    this.#silence = new SilenceFinder(onFault);
    this.#clipping = new ClippingFinder(onFault);
  }

  add(samples: Samples): void {
    if (this.#part && !soundsAlike(samples.format, this.#part.format)) this.#endPart();
    this.#part ??= new PartMeter(samples, (step, isWhole) => this.#addStep(step, isWhole));
    this.#part.add(samples);
  }

  finish(): Levels {
    this.#endPart();
    this.#silence.finish();
    return {
      integratedLoudness: levelOf(this.#loudness.integrated),
      loudnessRange: levelOf(this.#loudness.range),
      truePeak: peakLevelOf(this.#truePeak),
      channels: [...this.#samplePeaks].map(([speaker, peak]) => ({ speaker, peak: peakLevelOf(peak) })),
    };
  }

  #addStep(step: Step, isWhole: boolean): void {
    const energy = step.channels.reduce((sum, { weightedEnergy }) => sum + weightedEnergy, 0);
    if (isWhole) this.#loudness.add(energy / (step.sampleCount * FULL_SCALE ** 2));
    this.#silence.add(step);
    this.#clipping.add(step);
  }

  #endPart(): void {
    for (const fault of this.#part?.finish() ?? []) this.#onFault(fault);
    for (const { speaker, peaks } of this.#part?.channels ?? []) {
      this.#samplePeaks.set(speaker, Math.max(this.#samplePeaks.get(speaker) ?? 0, peaks.samplePeak));
      this.#truePeak = Math.max(this.#truePeak, peaks.truePeak);
    }
    this.#part = undefined;
  }
}

function levelOf(value: number | undefined): number | null {
  return value === undefined ? null : rounded(value, LEVEL_DECIMALS);
}

function peakLevelOf(peak: number): number | null {
  return peak > 0 ? levelOf(20 * Math.log10(peak / FULL_SCALE)) : null;
}
