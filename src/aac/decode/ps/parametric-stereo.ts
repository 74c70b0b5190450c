import type { PsData, PsHeader } from '../../sbr/values.js';
import type { PsLayout } from '../../tables/ps-bands.js';
import { emptyMatrix, QMF_BANDS, ROW } from '../../transform/qmf.js';
import { Decorrelator, type PsChannel } from './decorrelator.js';
import { HybridBank } from './hybrid.js';
import { MATRIX_SIZE, MixingMatrices } from './matrices.js';
import { mixComplex, mixReal } from './mixing.js';
import { PsParameterMemory } from './parameters.js';

// Parametric stereo (PS) makes two channels of the one that SBR gives, between SBR and the QMF synthesis.

/** These are the parts that depend on the layout, and start afresh when it changes. */
interface Tools {
  layout: PsLayout;
  channels: PsChannel[];
  hybrid: HybridBank;
  splitTwin: Float64Array;
  decorrelator: Decorrelator;
  matrices: MixingMatrices;
}

export class ParametricStereo {
  readonly #columns: number;
  readonly #parameters: PsParameterMemory;
  readonly #right = emptyMatrix(QMF_BANDS);
  #tools: Tools | undefined;

  constructor(columns: number) {
    this.#columns = columns;
    this.#parameters = new PsParameterMemory(columns);
  }

  accept(data: PsData, header: PsHeader): void {
    this.#parameters.accept(data, header);
  }

  /** Turns the matrix into the left channel, and returns the right one. The bands from `usedBands` on are empty. */
  run(matrix: Float64Array, usedBands: number): Float64Array {
    const [parameters, right] = [this.#parameters, this.#right];
    if (!parameters.header) return matrix;
    if (this.#tools?.layout !== parameters.layout) this.#tools = this.#toolsFor(parameters.layout);
    const tools = this.#tools;
    const { channels, hybrid, splitTwin, decorrelator, matrices } = tools;
    const count = hybrid.channelCount + usedBands - hybrid.bandCount;
    parameters.complete();
    matrices.compute(parameters, parameters.header);
    hybrid.analyse(matrix);
    for (let index = 0; index < count; index++)
      decorrelator.measure(channels[index]!.isSplit ? hybrid.split : matrix, channels[index]!);
    decorrelator.findTransients();
    for (let index = 0; index < count; index++) {
      const channel = channels[index]!;
      const signal = channel.isSplit ? hybrid.split : matrix;
      const twin = channel.isSplit ? splitTwin : right;
      decorrelator.makeTwin(signal, twin, channel, index);
      this.#mix(signal, twin, channel, tools);
    }
    hybrid.join(hybrid.split, matrix);
    hybrid.join(splitTwin, right);
    decorrelator.endFrame();
    parameters.count = 0;
    return right;
  }

  #mix(signal: Float64Array, twin: Float64Array, { row, band, centre }: PsChannel, { layout, matrices }: Tools): void {
    const { envelopes, count, hasPhases } = this.#parameters;
    const { rows, rowSize } = matrices;
    for (let index = 0, start = row, from = band * MATRIX_SIZE; index < count; index++, from += rowSize) {
      const end = row + 2 * envelopes[index]!.end;
      if (hasPhases && band < layout.phaseBands)
        mixComplex(signal, twin, start, end, rows, from, from + rowSize, Math.sign(centre));
      else mixReal(signal, twin, start, end, rows, from, from + rowSize);
      start = end;
    }
  }

  #toolsFor(layout: PsLayout): Tools {
    const hybrid = new HybridBank(layout, this.#columns);
    const channels = layout.bandOfChannel.map((band, index): PsChannel => {
      const isSplit = index < hybrid.channelCount;
      const k = index - hybrid.channelCount + hybrid.bandCount;
      return { isSplit, row: (isSplit ? index : k) * ROW, band, centre: layout.centres[index] ?? k + 0.5 };
    });
    return {
      layout,
      channels,
      hybrid,
      splitTwin: emptyMatrix(hybrid.channelCount),
      decorrelator: new Decorrelator(layout, channels, this.#columns),
      matrices: new MixingMatrices(layout, this.#tools?.matrices),
    };
  }
}
