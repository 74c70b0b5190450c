import { type AudioConfig, ER_AAC_LD } from '../config.js';
import type { ScaledChannel } from '../spectrum/scaling.js';
import { takeTnsResidual } from '../spectrum/tns.js';
import type { BlockWindow, Mdct } from '../transform/mdct.js';

// Long term prediction (LTP) takes a stretch of the channel's own earlier output, and adds its lines to those coded.

/** The gain is indexed by `ltp_coef`. */
const COEFFICIENTS = [0.570829, 0.696616, 0.813004, 0.911304, 0.9849, 1.067894, 1.194601, 1.369533];
/** No lag reaches further back than this many samples. */
const PAST = 2048;

export class LongTermPredictor {
  readonly #config: AudioConfig;
  readonly #mdct: Mdct;
  /** The past output is followed by the half that awaits its overlap, and by a block of zeros. */
  readonly #history: Float64Array;
  readonly #samples: Float64Array;
  readonly #lines: Float64Array;
  #lag = 0;

  constructor(config: AudioConfig, mdct: Mdct) {
    const length = config.samplesPerBlock;
    this.#config = config;
    this.#mdct = mdct;
    this.#history = new Float64Array(PAST + 2 * length);
    this.#samples = new Float64Array(2 * length);
    this.#lines = new Float64Array(length);
  }

  apply({ coded, lines }: ScaledChannel, window: BlockWindow): void {
    const { ltp, info } = coded;
    if (!ltp) return;
    const [samples, predicted] = [this.#samples, this.#lines];
    this.#lag = ltp.lag ?? this.#lag;
    const start = PAST - this.#lag - (this.#config.objectType === ER_AAC_LD ? lines.length : 0);
    const gain = COEFFICIENTS[ltp.coefficient]!;
    for (let n = 0; n < samples.length; n++) samples[n] = gain * this.#history[start + n]!;
    this.#mdct.analyse(samples, window, predicted);
    takeTnsResidual(predicted, coded, this.#config);
    for (const [sfb, isUsed] of ltp.used.entries())
      for (let line = info.edges[sfb]!; isUsed && line < info.edges[sfb + 1]!; line++) lines[line]! += predicted[line]!;
  }

  remember(samples: Float64Array, overlap: Float64Array): void {
    const history = this.#history.copyWithin(0, samples.length, PAST);
    history.set(samples, PAST - samples.length);
    history.set(overlap, PAST);
  }

  reset(): void {
    this.#history.fill(0);
  }
}
