// This file finds a sample of a stream's units without knowing anything about the stream.

import { AAC_LC, AAC_LTP, AAC_MAIN, type AudioConfig, plainConfig } from '../../aac/config.js';
import { BAND_TABLES } from '../../aac/tables/bands.js';
import { PAUSE } from '../../items/byte-window.js';
import { fetching, type Wait } from '../../items/fetching.js';
import { byteTable, type CarvingData } from './data.js';
import { mp4PartAt } from './mp4-parts.js';
import { isTelling, maxUnitBytes, odditiesOf, type Traits, traitsOf, type Unit, unitIn } from './unit.js';

export interface SampledUnit extends Unit, Traits {
  /** The unit lies in a run, or between known parts of the file. Any other may have walked by chance. */
  isSure: boolean;
  config: AudioConfig;
}

const WINDOWS = 16;
const WINDOW_BYTES = 256 * 1024;
/** A window yields at most this many units, so that the sample shows more than one passage. */
const UNITS_PER_WINDOW = 32;
const ENOUGH_UNITS = 128;
/** A window of coded data has about 4000 places to try. Quiet PCM has far more, and gets no longer. */
const TRIES_PER_WINDOW = 5000;
const TRIES_PER_PAUSE = 32;
/** Layouts up to 7.1 are searched for. */
const MAX_BYTES = maxUnitBytes(8);
const MIN_SILENT_RUN = 3;
/** Silent mono takes this many bytes, which are met too often by chance. */
export const SILENT_MONO_BYTES = 4;

/** An SCE or a CPE with the tag 0 opens with one of these bytes. The first is also that of a NAL length. */
const FIRST_BYTES = byteTable([0x00, 0x01, 0x20, 0x21]);

/** There is one LC config for each band table. */
const LC_CONFIGS = [...new Set(BAND_TABLES)].map((table) => plainConfig(AAC_LC, BAND_TABLES.indexOf(table), 0));
const ALL_CONFIGS = [AAC_LC, AAC_MAIN, AAC_LTP].flatMap((objectType) =>
  LC_CONFIGS.map((config) => ({ ...config, objectType })),
);

/** Searches windows that are spread over the data. If the config is `known`, no other is tried. */
export function* sampleUnits(
  data: CarvingData,
  isMp4: boolean,
  known: AudioConfig | undefined,
): Generator<Wait, SampledUnit[], void> {
  const sampler = new Sampler(data, isMp4, known);
  for (let window = 0, at = 0; window < WINDOWS && at < data.size && sampler.soundingUnits < ENOUGH_UNITS; window++)
    at = yield* sampler.search(Math.max(at, Math.floor((window * data.size) / WINDOWS)));
  return sampler.units;
}

class Sampler {
  readonly units: SampledUnit[] = [];
  soundingUnits = 0;
  readonly #data: CarvingData;
  readonly #isMp4: boolean;
  readonly #quickConfigs: readonly AudioConfig[];
  readonly #allConfigs: readonly AudioConfig[];
  /** The last known part or sure unit ends here. */
  #boundary = 0;

  constructor(data: CarvingData, isMp4: boolean, known: AudioConfig | undefined) {
    this.#data = data;
    this.#isMp4 = isMp4;
    this.#quickConfigs = known ? [known] : LC_CONFIGS;
    this.#allConfigs = known ? [known] : ALL_CONFIGS;
  }

  /** Searches one window, and returns where it ends. Video that is leapt over does not count towards its size. */
  *search(from: number): Generator<Wait, number, void> {
    const enough = this.units.length + UNITS_PER_WINDOW;
    let [at, end] = [from, from + WINDOW_BYTES];
    for (let tries = 0; tries < TRIES_PER_WINDOW && this.units.length < enough; tries++) {
      if (at >= Math.min(end, this.#data.size)) break;
      const part = yield* fetching(() => this.#partLength(at, at === this.#boundary));
      const length = part || (yield* fetching(() => this.#takeRun(at)));
      end += part;
      at = length ? at + length : yield* fetching(() => this.#data.nextStart(at + 1, FIRST_BYTES));
      if (length) this.#boundary = at;
      if (tries % TRIES_PER_PAUSE === 0) yield PAUSE;
    }
    return at;
  }

  #partLength(at: number, isInStep: boolean): number {
    const startsUnit = (next: number): boolean => this.#walks(this.#data.peek(next, MAX_BYTES), this.#allConfigs);
    return (this.#isMp4 && mp4PartAt(this.#data, at, isInStep, startsUnit)?.length) || 0;
  }

  #walks(bytes: Uint8Array, configs: readonly AudioConfig[]): boolean {
    return configs.some((config) => unitIn(bytes, config));
  }

  /** Adds the units at `at` to the sample, and returns their length if they are sure. */
  #takeRun(at: number): number {
    const isInStep = at === this.#boundary;
    if (!this.#walks(this.#data.read(at, MAX_BYTES), isInStep ? this.#allConfigs : this.#quickConfigs)) return 0;
    const { config, run } = this.#longestRun(at);
    const [first] = run;
    if (!first || !config) return 0;
    const length = run.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const endsInStep = at + length === this.#data.size || this.#partLength(at + length, true) > 0;
    const isSure = isConvincing(run) || (isInStep && (endsInStep || run.length > 1));
    if (!isSure && !(isTelling(first) && odditiesOf(first).length === 0)) return 0;
    const sampled = run.map((unit) => ({ ...unit, ...traitsOf(unit, config), isSure, config }));
    if (!sampled.every(({ isWellFormed }) => isWellFormed)) return 0;
    this.units.push(...sampled);
    this.soundingUnits += run.filter(isTelling).length;
    return isSure ? length : 0;
  }

  #longestRun(at: number): { config?: AudioConfig; run: Unit[] } {
    let longest: { config?: AudioConfig; run: Unit[] } = { run: [] };
    for (const config of this.#allConfigs) {
      const run = this.#runAt(at, config);
      if (run.length > longest.run.length) longest = { config, run };
      if (run.length === UNITS_PER_WINDOW) break;
    }
    return longest;
  }

  /** Returns the units of one pattern that follow each other from `start` on. */
  #runAt(start: number, config: AudioConfig): Unit[] {
    const run: Unit[] = [];
    for (let at = start; run.length < UNITS_PER_WINDOW && (at === start || !this.#partLength(at, true)); ) {
      const unit = unitIn(this.#data.peek(at, MAX_BYTES), config);
      if (!unit || unit.pattern !== (run[0] ?? unit).pattern) break;
      run.push(unit);
      at += unit.bytes.length;
    }
    return run;
  }
}

function isConvincing(run: readonly Unit[]): boolean {
  if (run.some(isTelling)) return run.length > 1;
  return run.length >= MIN_SILENT_RUN && run.every(({ bytes }) => bytes.length > SILENT_MONO_BYTES);
}
