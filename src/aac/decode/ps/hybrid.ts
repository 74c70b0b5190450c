import type { PsLayout, PsSplit } from '../../tables/ps-bands.js';
import { phasors } from '../../transform/fft.js';
import { emptyMatrix, ROW } from '../../transform/qmf.js';

// The lowest QMF bands are too wide for the ear's sense of direction, so parametric stereo splits them into channels.

/** A filter reaches this many columns to each side. SBR knows the low band that far ahead, so the split adds no delay. */
const REACH = 6;

interface HybridChannel {
  band: number;
  /** These complex taps run from the centre outwards. Those on the other side are their conjugates. */
  taps: Float64Array;
}

export class HybridBank {
  /** Each of the split channels has a row here. */
  readonly split: Float64Array;
  readonly channelCount: number;
  /** This many QMF bands are split. */
  readonly bandCount: number;
  readonly #channels: HybridChannel[];
  readonly #columns: number;
  /** Each band that is split has its last columns here, followed by those of the frame and those ahead. */
  readonly #inputs: Float64Array[];

  constructor({ splits }: PsLayout, columns: number) {
    this.#channels = splits.flatMap((split, band) =>
      split.channels.map((outputs) => ({ band, taps: tapsOf(split, outputs) })),
    );
    this.channelCount = this.#channels.length;
    this.bandCount = splits.length;
    this.split = emptyMatrix(this.channelCount);
    this.#columns = columns;
    this.#inputs = splits.map(() => new Float64Array(2 * (columns + 2 * REACH)));
  }

  analyse(matrix: Float64Array): void {
    const columns = this.#columns;
    for (let band = 0; band < this.bandCount; band++) {
      const input = this.#inputs[band]!.copyWithin(0, 2 * columns, 2 * (columns + REACH));
      for (let at = 0; at < 2 * (columns + REACH); at++) input[2 * REACH + at] = matrix[band * ROW + at]!;
    }
    for (let channel = 0; channel < this.channelCount; channel++) {
      const { band, taps } = this.#channels[channel]!;
      filter(this.#inputs[band]!, taps, this.split, channel * ROW, columns);
    }
  }

  /** Adds up the channels of each band, which undoes the split. */
  join(split: Float64Array, matrix: Float64Array): void {
    matrix.fill(0, 0, this.bandCount * ROW);
    for (let channel = 0; channel < this.channelCount; channel++) {
      const row = this.#channels[channel]!.band * ROW;
      for (let at = 0; at < 2 * this.#columns; at++) matrix[row + at]! += split[channel * ROW + at]!;
    }
  }
}

function tapsOf({ outputs: count, taps }: PsSplit, outputs: readonly number[]): Float64Array {
  const offset = count === 2 ? 0 : 0.5;
  const turns = outputs.map((output) =>
    phasors(taps.length, (tap) => (-2 * Math.PI * (output + offset) * tap) / count),
  );
  return turns[0]!.map((_, at) => taps[at >> 1]! * turns.reduce((sum, own) => sum + own[at]!, 0));
}

function filter(input: Float64Array, taps: Float64Array, output: Float64Array, row: number, columns: number): void {
  for (let column = 0, centre = 2 * REACH; column < columns; column++, centre += 2) {
    let re = taps[0]! * input[centre]!;
    let im = taps[0]! * input[centre + 1]!;
    for (let tap = 2; tap <= 2 * REACH; tap += 2) {
      const laterRe = input[centre + tap]!;
      const laterIm = input[centre + tap + 1]!;
      const earlierRe = input[centre - tap]!;
      const earlierIm = input[centre - tap + 1]!;
      re += taps[tap]! * (laterRe + earlierRe) - taps[tap + 1]! * (laterIm - earlierIm);
      im += taps[tap]! * (laterIm + earlierIm) + taps[tap + 1]! * (laterRe - earlierRe);
    }
    output[row + 2 * column] = re;
    output[row + 2 * column + 1] = im;
  }
}
