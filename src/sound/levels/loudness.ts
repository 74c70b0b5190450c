import { clamp } from '../../text/numbers.js';

// This file gates weighted power into the integrated loudness of ITU-R BS.1770, and the range of EBU Tech 3342.

/** Power is measured in this many steps a second. */
export const STEPS_PER_SECOND = 10;
const MOMENTARY_STEPS = 4;
const SHORT_TERM_STEPS = 30;
const OFFSET = -0.691;
/** The absolute gate is in LUFS, and the relative ones in LU. */
const ABSOLUTE_GATE = -70;
const INTEGRATED_GATE = -10;
const RANGE_GATE = -20;
const [LOW_SHARE, HIGH_SHARE] = [0.1, 0.95];
const BINS_PER_LU = 100;
const BINS = 120 * BINS_PER_LU;

const loudnessOf = (power: number): number => OFFSET + 10 * Math.log10(power);
const binOf = (loudness: number): number => clamp(Math.floor((loudness - ABSOLUTE_GATE) * BINS_PER_LU), 0, BINS - 1);
const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** A histogram holds the blocks above the absolute gate, so that memory does not grow with the stream. */
class Histogram {
  readonly #counts = new Float64Array(BINS);
  readonly #powers = new Float64Array(BINS);

  add(power: number): void {
    const loudness = loudnessOf(power);
    if (loudness <= ABSOLUTE_GATE) return;
    this.#counts[binOf(loudness)]!++;
    this.#powers[binOf(loudness)]! += power;
  }

  /** Returns the bins that pass a gate, which lies so many LU from the mean. The result is undefined without blocks. */
  gated(gate: number): { counts: Float64Array; powers: Float64Array } | undefined {
    const count = total(this.#counts);
    if (count === 0) return undefined;
    const first = binOf(loudnessOf(total(this.#powers) / count) + gate);
    return { counts: this.#counts.subarray(first), powers: this.#powers.subarray(first) };
  }
}

export class LoudnessMeter {
  /** The newest step comes last. */
  readonly #recent = new Float64Array(SHORT_TERM_STEPS);
  readonly #momentary = this.#recent.subarray(-MOMENTARY_STEPS);
  #steps = 0;
  readonly #blocks = new Histogram();
  readonly #shortTerms = new Histogram();

  /** Takes the mean square of a step, as the weighted sum over the channels, where full scale is 1. */
  add(power: number): void {
    this.#recent.copyWithin(0, 1)[SHORT_TERM_STEPS - 1] = power;
    this.#steps++;
    if (this.#steps >= MOMENTARY_STEPS) this.#blocks.add(total(this.#momentary) / MOMENTARY_STEPS);
    if (this.#steps >= SHORT_TERM_STEPS) this.#shortTerms.add(total(this.#recent) / SHORT_TERM_STEPS);
  }

  get integrated(): number | undefined {
    const bins = this.#blocks.gated(INTEGRATED_GATE);
    return bins && loudnessOf(total(bins.powers) / total(bins.counts));
  }

  get range(): number | undefined {
    const counts = this.#shortTerms.gated(RANGE_GATE)?.counts;
    return counts && (percentile(counts, HIGH_SHARE) - percentile(counts, LOW_SHARE)) / BINS_PER_LU;
  }
}

function percentile(counts: Float64Array, share: number): number {
  let left = Math.round(share * (total(counts) - 1));
  return counts.findIndex((count) => {
    left -= count;
    return left < 0;
  });
}
