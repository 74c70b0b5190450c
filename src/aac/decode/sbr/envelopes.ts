import { clamp } from '../../../text/numbers.js';
import type { CodedVector, Grid, SbrValues } from '../../sbr/values.js';
import { FULL_SCALE } from '../../spectrum/scaling.js';
import { CORE_BANDS, QMF_BANDS } from '../../transform/qmf.js';
import type { SbrTables } from './tables.js';

// This file turns the coded differences of one channel into the energies and noise floors that its high band must get.

const MAX_ENVELOPES = 8;
const MAX_NOISE_FLOORS = 2;
const MAX_LEVEL = 127;
const MAX_NOISE = 30;
/** This balance puts a coupled pair in the middle, in steps of 3 dB. */
const CENTRE = 12;
/** An envelope of 0 has this energy, and a noise floor of 0 is this many times its envelope. */
const UNIT = 64;
/** The bands of a square wave at full scale have about this much energy together. No high band has more. */
const MAX_ENERGY = 2 * (CORE_BANDS * FULL_SCALE) ** 2;
/** Every power that a value stands for is a whole number of half octaves. */
const HALF_OCTAVES = Float64Array.from({ length: 4 * MAX_LEVEL + 1 }, (_, at) => 2 ** (at / 2 - MAX_LEVEL));

function halfOctaves(count: number): number {
  return HALF_OCTAVES[2 * MAX_LEVEL + clamp(count, -2 * MAX_LEVEL, 2 * MAX_LEVEL)]!;
}

/** A track follows one parameter through the frames. Each vector has a row, with a value for each QMF band. */
class Track {
  /** The values are in half octaves. */
  readonly rows: Int16Array;
  /** The values have left their range, and stay unknown until they are stated afresh. */
  isLost = false;
  readonly #last = new Int16Array(QMF_BANDS);
  readonly #max: number;

  constructor(rows: number, max: number) {
    this.rows = new Int16Array(rows * QMF_BANDS);
    this.#max = max;
  }

  add(
    { inTime, isCoarse = true, differences }: CodedVector,
    row: number,
    edges: readonly number[],
    step: number,
  ): void {
    const [last, rows] = [this.#last, this.rows];
    this.isLost &&= inTime;
    for (let band = 0, value = 0; band < differences.length; band++) {
      value = (inTime ? last[edges[band]!]! : value) + step * differences[band]!;
      this.isLost ||= value < 0 || value > this.#max;
      for (let k = edges[band]!; k < edges[band + 1]!; k++) {
        last[k] = value;
        rows[row * QMF_BANDS + k] = isCoarse ? 2 * value : value;
      }
    }
  }
}

export class SbrEnvelopes {
  /** Each envelope and each noise floor has a row, with a value for each QMF band. */
  readonly energies = new Float64Array(MAX_ENVELOPES * QMF_BANDS);
  readonly noiseFloors = new Float64Array(MAX_NOISE_FLOORS * QMF_BANDS);
  readonly #levels = new Track(MAX_ENVELOPES, MAX_LEVEL);
  readonly #noise = new Track(MAX_NOISE_FLOORS, MAX_NOISE);

  /** Adds up the differences of this channel of the element. */
  follow({ vectors, grids, isCoupled }: SbrValues, channel: number, tables: SbrTables): void {
    const [envelopeName, noiseName] = channel ? ['envelope 1', 'noise 1'] : ['envelope 0', 'noise 0'];
    const step = isCoupled && channel === 1 ? 2 : 1;
    let envelope = 0;
    let noiseFloor = 0;
    for (const vector of vectors) {
      if (vector.parameter === noiseName) this.#noise.add(vector, noiseFloor++, tables.noiseEdges, step);
      if (vector.parameter !== envelopeName) continue;
      this.#levels.add(vector, envelope, edgesOf(tables, grids[channel]!, envelope), step);
      envelope++;
    }
  }

  /**
   * Computes the energies and noise floors, and says whether they can be trusted. `pair` has the level and the balance,
   * if this is a channel of a coupled pair.
   */
  dequantise({ envelopes, noiseFloors }: Grid, { kx, k2 }: SbrTables, pair?: readonly SbrEnvelopes[]): boolean {
    const [level = this, balance] = pair ?? [];
    const side = level === this ? 1 : -1;
    const share = (steps: number | undefined): number =>
      steps === undefined ? 1 : 2 / (1 + halfOctaves(side * (2 * CENTRE - steps)));
    const [levelBalance, noiseBalance] = balance ? [balance.#levels, balance.#noise] : [];
    for (let row = 0; row < envelopes * QMF_BANDS; row += QMF_BANDS) {
      let sum = 0;
      for (let at = row + kx; at < row + k2; at++)
        sum += this.energies[at] = UNIT * halfOctaves(level.#levels.rows[at]!) * share(levelBalance?.rows[at]);
      level.#levels.isLost ||= sum > MAX_ENERGY;
    }
    for (let row = 0; row < noiseFloors * QMF_BANDS; row += QMF_BANDS) {
      for (let at = row + kx; at < row + k2; at++)
        this.noiseFloors[at] = UNIT * halfOctaves(-level.#noise.rows[at]!) * share(noiseBalance?.rows[at]);
    }
    return !level.#levels.isLost && !level.#noise.isLost && !levelBalance?.isLost && !noiseBalance?.isLost;
  }
}

/** Returns the edges of an envelope's bands. */
export function edgesOf(
  { highEdges, lowEdges }: SbrTables,
  { highResolution }: Grid,
  envelope: number,
): readonly number[] {
  return (highResolution >> envelope) & 1 ? highEdges : lowEdges;
}
