import { clamp } from '../../../text/numbers.js';
import { PS_BANDS, type PsCoding, psCodings, psValues } from '../../sbr/ps-parameters.js';
import type { CodedVector, PsData, PsHeader, PsParameter } from '../../sbr/values.js';
import { PS_20_BANDS, PS_34_BANDS } from '../../tables/ps-bands.js';

// This file adds up the coded differences of parametric stereo, and brings the values into the bands of one layout.

const MAX_BANDS = PS_34_BANDS.bands;
const PHASE_MASK = 7;
const PARAMETERS: readonly PsParameter[] = ['iid', 'icc', 'ipd', 'opd'];
/** A frame has up to four envelopes, and one more that holds the last values until its end. */
export const MAX_PS_ENVELOPES = 5;

type Values = Record<PsParameter, Int8Array>;

export interface PsEnvelope extends Values {
  /** The envelope's values are reached in the column before this one. */
  end: number;
}

function emptyValues(): Values {
  const row = (): Int8Array => new Int8Array(MAX_BANDS);
  return { iid: row(), icc: row(), ipd: row(), opd: row() };
}

export class PsParameterMemory {
  layout = PS_20_BANDS;
  /** This is undefined until the first header has come. */
  header: PsHeader | undefined;
  hasPhases = false;
  /** The first `count` of these are the frame's, in the bands of the layout. */
  readonly envelopes: readonly PsEnvelope[] = Array.from({ length: MAX_PS_ENVELOPES }, () => ({
    ...emptyValues(),
    end: 0,
  }));
  count = 0;
  /** The differences build on these values, which are in the bands that they were coded in. */
  readonly #last = emptyValues();
  readonly #columns: number;

  constructor(columns: number) {
    this.#columns = columns;
  }

  accept(data: PsData, header: PsHeader): void {
    const { vectors, hasPhases = this.hasPhases } = psValues(data, header);
    const codings = psCodings(header);
    this.header = header;
    this.hasPhases = hasPhases && header.hasExtension;
    if (codings.length > 0) this.layout = codings.some(({ bands }) => bands === MAX_BANDS) ? PS_34_BANDS : PS_20_BANDS;
    for (const parameter of PARAMETERS) {
      const coding = codings.find((own) => own.parameter === parameter);
      const isPhase = parameter === 'ipd' || parameter === 'opd';
      if (isPhase ? !this.hasPhases : !coding) this.#last[parameter].fill(0);
      let index = 0;
      for (const vector of vectors) {
        if (vector.parameter !== parameter) continue;
        addDifferences(this.#last[parameter], vector, coding);
        this.#map(parameter, index++);
      }
      while (index < data.envelopes) this.#map(parameter, index++);
    }
    this.count = data.envelopes;
    for (let index = 0, end = 0; index < this.count; index++) {
      const last = data.borders[index] ?? Math.floor(((index + 1) * this.#columns) / this.count) - 1;
      this.envelopes[index]!.end = end = clamp(last + 1, end, this.#columns);
    }
  }

  /** Makes the envelopes reach the frame's end. A frame without any keeps the last values. */
  complete(): void {
    if (this.count > 0 && this.envelopes[this.count - 1]!.end === this.#columns) return;
    for (const parameter of PARAMETERS) this.#map(parameter, this.count);
    this.envelopes[this.count++]!.end = this.#columns;
  }

  /** Copies the last values into an envelope. The mode of 10 bands has each band of the layout of 20 twice. */
  #map(parameter: PsParameter, index: number): void {
    const mode = (parameter === 'icc' ? this.header?.iccMode : this.header?.lastIidMode) ?? 0;
    const coded = PS_BANDS[mode % PS_BANDS.length]!;
    const shift = coded < PS_20_BANDS.bands ? 1 : 0;
    const { bands, fromOther } = this.layout;
    const source = this.#last[parameter];
    const target = this.envelopes[index]![parameter];
    for (let band = 0; band < bands; band++) {
      if (coded << shift === bands) target[band] = source[band >> shift]!;
      else target[band] = meanOf(fromOther[band]!, (other) => source[other >> shift]!);
    }
  }
}

export function meanOf(bands: readonly number[], valueIn: (band: number) => number): number {
  return bands.reduce((sum, band) => sum + valueIn(band), 0) / bands.length;
}

/** A value with a coding is held within its range, which only damage leaves. A phase has none, and wraps around. */
function addDifferences(values: Int8Array, { inTime, differences }: CodedVector, coding: PsCoding | undefined): void {
  for (let band = 0, value = 0; band < differences.length; band++) {
    value = (inTime ? values[band]! : value) + differences[band]!;
    values[band] = coding ? clamp(value, coding.min, coding.max) : value & PHASE_MASK;
  }
  values.fill(0, differences.length);
}
