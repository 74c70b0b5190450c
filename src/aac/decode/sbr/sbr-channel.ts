import { type AudioConfig, ER_AAC_ELD } from '../../config.js';
import type { SbrHeader } from '../../sbr/state.js';
import type { Grid, SbrValues } from '../../sbr/values.js';
import type { QmfDesign } from '../../transform/qmf.js';
import { CORE_BANDS, emptyMatrix, LOW_DELAY_QMF, PLAIN_QMF, QMF_BANDS, QmfAnalysis, ROW } from '../../transform/qmf.js';
import { EnvelopeAdjuster } from './adjuster.js';
import { SbrEnvelopes } from './envelopes.js';
import { HighBandGenerator, PAST_COLUMNS } from './generator.js';
import { type SbrTables, sbrTables } from './tables.js';

// This file takes one channel of the core into the QMF domain, and adds its high band there.

/** This says how a stream's SBR frames lie in time. */
export interface SbrTiming {
  design: QmfDesign;
  columns: number;
  columnsPerSlot: number;
  /** The low band is delayed by this many columns, into which an envelope may reach past the frame's end. */
  columnsAhead: number;
}

export function sbrTiming({ objectType, samplesPerBlock }: AudioConfig): SbrTiming {
  const columns = samplesPerBlock / CORE_BANDS;
  return objectType === ER_AAC_ELD
    ? { design: LOW_DELAY_QMF, columns, columnsPerSlot: 1, columnsAhead: 0 }
    : { design: PLAIN_QMF, columns, columnsPerSlot: 2, columnsAhead: 6 };
}

/** This is one channel's part of an SBR payload. */
interface SbrFrame {
  tables: SbrTables;
  grid: Grid;
  sinusoids: readonly boolean[] | undefined;
}

export class SbrChannel {
  readonly envelopes = new SbrEnvelopes();
  /** No band from this one on has ever held anything. */
  usedBands = CORE_BANDS;
  readonly #timing: SbrTiming;
  readonly #analysis: QmfAnalysis;
  readonly #generator: HighBandGenerator;
  readonly #adjuster: EnvelopeAdjuster;
  readonly #low = emptyMatrix(CORE_BANDS);
  readonly #output = emptyMatrix(QMF_BANDS);
  /** The last frame's envelopes reach into this many columns of the next, where its high band starts at `kx`. */
  #overhang = { columns: 0, kx: CORE_BANDS };
  #tables: SbrTables | undefined;
  #frame: SbrFrame | undefined;

  constructor(timing: SbrTiming) {
    this.#timing = timing;
    this.#analysis = new QmfAnalysis(timing.design, timing.columns);
    this.#generator = new HighBandGenerator(timing.columns + timing.columnsAhead);
    this.#adjuster = new EnvelopeAdjuster(timing.columnsPerSlot);
  }

  /** Returns the tables of a header, and starts afresh if its bands are new. */
  tablesFor(header: SbrHeader): SbrTables | undefined {
    const last = this.#tables?.header;
    if (last?.bandKey !== header.bandKey) this.#adjuster.reset();
    if (last?.key !== header.key) this.#tables = sbrTables(header);
    return this.#tables;
  }

  /** Takes up this channel's part of the block's payload, whose envelopes it has followed. */
  accept(values: SbrValues, channel: number, tables: SbrTables, pair: readonly SbrEnvelopes[] | undefined): boolean {
    const { noiseBands } = tables.header;
    const grid = values.grids[channel]!;
    const isTrusted = this.envelopes.dequantise(grid, tables, pair);
    this.#generator.follow(values.inverseFiltering, pair ? 0 : channel * noiseBands, noiseBands);
    this.#frame = isTrusted ? { tables, grid, sinusoids: values.sinusoids[channel] } : undefined;
    return isTrusted;
  }

  /** Returns the bands of a block, which hold until the next call. A block without a payload has only the core's. */
  run(samples: Float64Array): Float64Array {
    const { columns, columnsAhead, columnsPerSlot } = this.#timing;
    const [low, output, frame] = [this.#low, this.#output, this.#frame];
    const kx = frame?.tables.kx ?? CORE_BANDS;
    // One move serves all rows, since whatever crosses into another row lands where the analysis writes next.
    low.copyWithin(0, 2 * columns);
    this.#analysis.run(samples, low, PAST_COLUMNS + columnsAhead);
    this.#layOut(kx);
    let end = 0;
    if (frame) {
      const { tables, grid } = frame;
      end = grid.borders[grid.envelopes]! * columnsPerSlot;
      this.usedBands = Math.max(this.usedBands, tables.k2);
      this.#generator.run(low, output, tables, grid.borders[0]! * columnsPerSlot, end);
    }
    this.#overhang.columns = Math.max(0, end - columns);
    this.#overhang.kx = kx;
    this.finish(output);
    return output;
  }

  /** Ends the frame. Without a matrix, it only keeps step with a block that is not decoded. */
  finish(matrix?: Float64Array): void {
    const frame = this.#frame;
    if (frame) this.#adjuster.run(matrix, frame.tables, frame.grid, this.envelopes, frame.sinusoids);
    this.#frame = undefined;
  }

  /** Fills the output with the low band and with the overhang of the last frame, and clears the rest. */
  #layOut(kx: number): void {
    const [low, output] = [this.#low, this.#output];
    const { columns, columnsAhead } = this.#timing;
    const overhang = this.#overhang;
    for (let k = 0; k < this.usedBands; k++) {
      const row = k * ROW;
      const own = row + 2 * overhang.columns;
      const end = row + 2 * (columns + columnsAhead);
      if (k < overhang.kx) for (let at = row; at < own; at++) output[at] = low[at + 2 * PAST_COLUMNS]!;
      else for (let at = row; at < own; at++) output[at] = output[at + 2 * columns]!;
      if (k < kx) for (let at = own; at < end; at++) output[at] = low[at + 2 * PAST_COLUMNS]!;
      else output.fill(0, own, end);
    }
  }
}
