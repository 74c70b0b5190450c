import { Analyser } from './analysis.js';
import { ElementEncoder } from './element-encoder.js';
import { BLOCK_LENGTH } from './hearing.js';
import type { EncoderLayout } from './layout.js';
import type { RateControl } from './rate-control.js';
import { writeRawDataBlock } from './write.js';

/** A decoder gives this many samples before the first one of the input. */
export const PRIMING_SAMPLES = BLOCK_LENGTH;

/** An encoder turns blocks of samples into raw data blocks of AAC LC. */
export class Encoder {
  readonly #elements: ElementEncoder[];
  readonly #control: RateControl;
  #hasStarted = false;

  /** Nothing is coded above `bandwidth`, in Hz. */
  constructor({ config, elements }: EncoderLayout, control: RateControl, bandwidth: number) {
    const analyser = new Analyser(config);
    this.#elements = elements.map((element) => new ElementEncoder(element, config, analyser, bandwidth));
    this.#control = control;
  }

  /**
   * Takes a block of each channel, in WAV's order and on the standard's scale. It looks one block ahead, so the first call
   * returns nothing, and the last samples are whole only after two more blocks.
   */
  encode(inputs: readonly Float64Array[]): Uint8Array | undefined {
    const elements = this.#elements;
    for (const element of elements) element.advance(inputs, this.#control.usualPrice);
    if (!this.#hasStarted) {
      this.#hasStarted = true;
      return undefined;
    }
    return this.#control.code({
      estimatedBits: (price) => elements.reduce((sum, element) => sum + element.estimatedBits(price), 0),
      write: (price) => writeRawDataBlock(elements.map((element) => element.write(price))),
    });
  }
}
