import { clamp } from '../../../text/numbers.js';
import { PS_BANDS } from '../../sbr/ps-parameters.js';
import type { PsHeader } from '../../sbr/values.js';
import type { PsLayout } from '../../tables/ps-bands.js';
import { phasors } from '../../transform/fft.js';
import { MAX_PS_ENVELOPES, meanOf, type PsParameterMemory } from './parameters.js';

// A mixing matrix says how much of the signal and of its decorrelated twin goes to the left and to the right. Its entries
// are h11, h12, h21 and h22: first their real parts, and then their imaginary ones.

export const MATRIX_SIZE = 8;
/** These are the level differences in dB, from the index 0 up. A negative index has the negative value. */
const COARSE_LEVELS = [0, 2, 4, 7, 10, 14, 18, 25];
const FINE_LEVELS = [0, 2, 4, 6, 8, 10, 13, 16, 19, 22, 25, 30, 35, 40, 45, 50];
const COHERENCES = [1, 0.937, 0.84118, 0.60092, 0.36764, 0, -0.589, -1];
const MIN_COHERENCE_B = 0.05;
/** A phase counts eighths of a turn. */
const PHASES = phasors(8, (index) => (index * Math.PI) / 4);

/** The tables are indexed by the mixing, the steps, the level from its lowest index on, and the coherence. */
const TABLES = [mixingA, mixingB].map((mixing) =>
  [COARSE_LEVELS, FINE_LEVELS].map((levels) =>
    [
      ...levels
        .slice(1)
        .reverse()
        .map((level) => -level),
      ...levels,
    ].map((level) => COHERENCES.map((coherence) => mixing(10 ** (level / 20), coherence))),
  ),
);

function mixingA(ratio: number, coherence: number): number[] {
  const right = Math.sqrt(2 / (1 + ratio * ratio));
  const left = ratio * right;
  const alpha = Math.acos(coherence) / 2;
  const beta = (alpha * (right - left)) / Math.SQRT2;
  return [
    left * Math.cos(beta + alpha),
    right * Math.cos(beta - alpha),
    left * Math.sin(beta + alpha),
    right * Math.sin(beta - alpha),
  ];
}

function mixingB(ratio: number, coherence: number): number[] {
  const rho = Math.max(coherence, MIN_COHERENCE_B);
  const alpha = Math.atan2(2 * ratio * rho, ratio * ratio - 1) / 2;
  const mu = Math.sqrt(1 + (4 * rho * rho - 4) / (ratio + 1 / ratio) ** 2);
  const gamma = Math.atan(Math.sqrt((1 - mu) / (1 + mu)));
  const [cos, sin] = [Math.SQRT2 * Math.cos(alpha), Math.SQRT2 * Math.sin(alpha)];
  return [cos * Math.cos(gamma), sin * Math.cos(gamma), -sin * Math.sin(gamma), cos * Math.sin(gamma)];
}

export class MixingMatrices {
  /** Row 0 has a matrix for each band as the last frame left it, and each later row those of one envelope. */
  readonly rows: Float64Array;
  readonly rowSize: number;
  readonly #layout: PsLayout;
  #lastRow = 0;
  /** Each band has the indices of its last three phases, in three bits each. */
  readonly #pastIpd: Uint16Array;
  readonly #pastOpd: Uint16Array;

  /** The matrices go on from those of the other layout, if that was in use before. */
  constructor(layout: PsLayout, other?: MixingMatrices) {
    this.#layout = layout;
    this.rowSize = layout.bands * MATRIX_SIZE;
    this.rows = new Float64Array((1 + MAX_PS_ENVELOPES) * this.rowSize);
    this.#pastIpd = new Uint16Array(layout.phaseBands);
    this.#pastOpd = new Uint16Array(layout.phaseBands);
    for (let at = 0; other && at < this.rowSize; at++) {
      const entry = other.#lastRow + (at % MATRIX_SIZE);
      this.rows[at] = meanOf(
        layout.fromOther[Math.floor(at / MATRIX_SIZE)]!,
        (band) => other.rows[entry + band * MATRIX_SIZE]!,
      );
    }
  }

  compute({ envelopes, count, hasPhases }: PsParameterMemory, { iidMode = 0, iccMode = 0 }: PsHeader): void {
    const { rows, rowSize } = this;
    const { bands, phaseBands } = this.#layout;
    const table = TABLES[Math.floor(iccMode / PS_BANDS.length)]![Math.floor(iidMode / PS_BANDS.length)]!;
    rows.copyWithin(0, this.#lastRow, this.#lastRow + rowSize);
    this.#lastRow = count * rowSize;
    for (let index = 0; index < count; index++) {
      const { iid, icc, ipd, opd } = envelopes[index]!;
      for (let band = 0, at = (index + 1) * rowSize; band < bands; band++, at += MATRIX_SIZE) {
        const entries = table[clamp(iid[band]! + (table.length >> 1), 0, table.length - 1)]![icc[band]!]!;
        const isTurned = hasPhases && band < phaseBands;
        const left = isTurned ? smoothedPhase(this.#pastOpd, band, opd[band]!) : 0;
        const right = isTurned ? left - smoothedPhase(this.#pastIpd, band, ipd[band]!) : 0;
        for (let entry = 0; entry < entries.length; entry++) {
          const angle = entry & 1 ? right : left;
          rows[at + entry] = angle ? entries[entry]! * Math.cos(angle) : entries[entry]!;
          rows[at + entries.length + entry] = angle && entries[entry]! * Math.sin(angle);
        }
      }
    }
  }
}

/** Returns the angle of the sum of a band's last three phases, of which each weighs half as much as the next. */
function smoothedPhase(past: Uint16Array, band: number, index: number): number {
  past[band] = (past[band]! << 3) | index;
  let re = 0;
  let im = 0;
  for (let age = 0; age < 3; age++) {
    const at = 2 * ((past[band] >> (3 * age)) & 7);
    re += PHASES[at]! / (1 << age);
    im += PHASES[at + 1]! / (1 << age);
  }
  return Math.atan2(im, re);
}
