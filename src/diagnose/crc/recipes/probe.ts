import { type CrcModel, engineFor, reflected, registerOf, resultOf } from '../../../crc/model.js';
import { Orbits } from '../../../crc/orbits.js';
import { ORDERINGS, type Ordering, reorder } from '../../../crc/orderings.js';
import { VARIABLE_BITRATE } from '../../../framings/adts/header.js';
import type { Suspect } from '../suspect.js';
import { type Departure, type DepartureCode, MAX_WINDOW_BITS } from './departures.js';
import { type Feed, feedOf, messageOfFeed, registerAfter, type Window } from './procedure.js';
import { isCarried, procedureOf, type Recipe, STANDARD_MODEL, storedFor } from './recipe.js';

// A probe is one CRC that fails. This file finds the recipes that give its value, of which most do so by chance.

/** Values are solved for only under the standard's polynomial, unreflected. */
const ENGINE = engineFor(STANDARD_MODEL.poly);

let orbits: Orbits | undefined;

/** A goal is a register that a feed must start with, and one that it must then end with. */
interface Goal {
  model: CrcModel;
  ordering: Ordering;
  start: number;
  end: number;
}

export class Probe {
  readonly #suspect: Suspect;
  readonly #models: readonly CrcModel[];
  readonly #orbits: Orbits;
  /** This holds the register, from zero, after each number of the frame's first bits. */
  readonly #prefixes: Uint16Array;

  constructor(suspect: Suspect, models: readonly CrcModel[]) {
    const { bytes } = suspect.frame;
    orbits ??= new Orbits(ENGINE);
    this.#suspect = suspect;
    this.#models = models;
    this.#orbits = orbits;
    this.#prefixes = new Uint16Array(8 * bytes.length + 1);
    for (let bit = 0; bit < 8 * bytes.length; bit++)
      this.#prefixes[bit + 1] = ENGINE.feed(this.#prefixes[bit] as number, bytes, bit, 1);
  }

  /** Returns the models and orderings under which these departures give the probe's value. */
  withAnyModel(departures: readonly Departure[]): Recipe[] {
    const { feed, mask, stored, carried } = this.#setUp(departures);
    const message = messageOfFeed(feed);
    const wanted = ORDERINGS.map((ordering) => (stored === undefined ? -1 : reorder(stored, ordering)));
    const mirrored = message.bits % 8 === 0 ? reflected(message) : undefined;
    // The register is linear, so the message is fed once for each polynomial, and a start value only adds zeros' worth.
    const fromZero = new Map<number, number>();
    const found: Recipe[] = [];
    for (const model of this.#models) {
      const [{ poly, refin }, engine] = [model, engineFor(model.poly)];
      const bytes = refin ? mirrored?.bytes : message.bytes;
      if (!bytes) continue;
      const key = refin ? -poly : poly;
      const register = fromZero.get(key) ?? engine.feed(0, bytes, 0, message.bits);
      fromZero.set(key, register);
      const valueFrom = (start: number): number =>
        resultOf(model, register ^ afterZeros(poly, start, message.bits)) & mask;
      const usual = carried === undefined ? valueFrom(model.init) : undefined;
      ORDERINGS.forEach((ordering, at) => {
        const value = usual ?? valueFrom(registerOf(model, reorder(carried ?? 0, ordering)));
        if (value === wanted[at]) found.push({ departures, model, ordering });
      });
    }
    return found;
  }

  /** Returns the recipes that add to these departures one whose value is the length of a window. */
  withAnyLength(others: readonly Departure[], code: DepartureCode, window: Window): Recipe[] {
    const { feed, mask, goals } = this.#goalsOf([...others, { code, value: MAX_WINDOW_BITS }]);
    if (!feed.regions.some((region) => region.window === window)) return [];
    const [shifter, prefixes] = [this.#orbits, this.#prefixes];
    const parts = feed.regions.map((region) => ({
      ...region,
      fixed: region.window === window ? undefined : registerAfter(STANDARD_MODEL, { ...feed, regions: [region] }, 0),
    }));
    const starts = [...new Set(goals.map(({ start }) => start))];
    const ends = new Set(goals.map(({ end }) => end));
    const found: Recipe[] = [];
    for (let value = 1; value <= MAX_WINDOW_BITS; value++) {
      let [register, total] = [0, 0];
      for (const { bit, bits, padding, fixed } of parts) {
        // A shorter window is the start of the longest, whatever pads it.
        const length = fixed === undefined ? Math.min(value, bits + padding) : bits + padding;
        const own = Math.min(bits, length);
        if (fixed !== undefined) register = shifter.shift(register, length) ^ fixed;
        else {
          register = shifter.shift(register ^ (prefixes[bit] as number), own) ^ (prefixes[bit + own] as number);
          if (length > own) register = shifter.shift(register, length - own);
        }
        total += length;
      }
      for (const start of starts) {
        const end = (register ^ shifter.shift(start, total)) & mask;
        if (!ends.has(end)) continue;
        for (const { model, ordering } of goals.filter((goal) => goal.start === start && goal.end === end))
          found.push({ departures: [...others, { code, value }], model, ordering });
      }
    }
    return found;
  }

  /** Returns the recipes that add a constant `buffer_fullness`, which is what is left over, run back to where it went in. */
  withAnyFullness(others: readonly Departure[]): Recipe[] {
    const withValue = (value: number): Departure[] => [...others, { code: 'buffer-fullness', value }];
    const { feed, mask, goals } = this.#goalsOf(withValue(0), 0);
    const lowestBit =
      registerAfter(STANDARD_MODEL, feed, 0) ^ registerAfter(STANDARD_MODEL, this.#setUp(withValue(1), 0).feed, 0);
    if (lowestBit === 0 || mask !== 0xffff) return [];
    return goals.flatMap(({ model, ordering, start, end }) => {
      const value = this.#orbits.shift(registerAfter(model, feed, start) ^ end, -this.#orbits.log(lowestBit));
      return value <= VARIABLE_BITRATE ? { departures: withValue(value), model, ordering } : [];
    });
  }

  /** Returns the start value that these departures need in each ordering, unless none can be told. */
  startValues(departures: readonly Departure[]): number[] {
    const { feed, mask, stored, carried } = this.#setUp(departures);
    if (stored === undefined || carried !== undefined || mask !== 0xffff) return [];
    const register = registerAfter(STANDARD_MODEL, feed, 0);
    const total = feed.regions.reduce((sum, { bits, padding }) => sum + bits + padding, 0);
    return ORDERINGS.map((ordering) => this.#orbits.shift(register ^ reorder(stored, ordering), -total));
  }

  #goalsOf(departures: readonly Departure[], number?: number): { feed: Feed; mask: number; goals: Goal[] } {
    const { feed, mask, stored, carried } = this.#setUp(departures, number);
    const models = this.#models.filter(
      ({ poly, refin }) => poly === STANDARD_MODEL.poly && !refin && stored !== undefined,
    );
    const goals = models.flatMap((model) =>
      ORDERINGS.map((ordering) => {
        const start = carried === undefined ? model.init : reorder(carried, ordering);
        return { model, ordering, start, end: reorder(stored ?? 0, ordering) };
      }),
    );
    return { feed, mask, goals };
  }

  /** In a frame of several blocks, the last CRC stands for all unless another is named. */
  #setUp(departures: readonly Departure[], number = this.#suspect.frame.crcChecks.length - 1) {
    const { frame, neighbours } = this.#suspect;
    const procedure = procedureOf({ departures });
    const { values, before } = storedFor(procedure, frame, neighbours);
    const carried = isCarried(procedure, number) ? (values?.[number - 1] ?? before) : undefined;
    return { feed: feedOf(procedure, frame, number), mask: procedure.mask, stored: values?.[number], carried };
  }
}

/** Each entry holds what a polynomial's register makes of each of its bits over some zeros. */
const POWERS = new Map<number, Uint16Array>();
const MAX_POWERS = 16_384;

function afterZeros(poly: number, register: number, zeros: number): number {
  if (register === 0) return 0;
  const key = zeros * 0x10000 + poly;
  let images = POWERS.get(key);
  if (!images) {
    const engine = engineFor(poly);
    images = new Uint16Array(16);
    images[0] = engine.feedZeros(1, zeros);
    for (let bit = 1; bit < 16; bit++) images[bit] = engine.feedZeros(images[bit - 1] as number, 1);
    if (POWERS.size < MAX_POWERS) POWERS.set(key, images);
  }
  let sum = 0;
  for (let bit = 0; bit < 16; bit++) sum ^= (images[bit] as number) & -((register >>> bit) & 1);
  return sum;
}
