// The second step of carving goes through the data, and divides all of it into pieces. The more that is known of the
// bytes on both sides of a unit, the less the unit itself has to prove.

import type { AudioConfig } from '../../aac/config.js';
import { areEqual, bigEndian, byteAt, littleEndian } from '../../bits/bytes.js';
import { fetching, type Wait } from '../../items/fetching.js';
import { CHUNK_BYTES } from '../../items/source.js';
import { byteTable, type CarvingData } from './data.js';
import type { StreamModel } from './learn.js';
import { type Mp4Part, mp4PartAt, nalAt } from './mp4-parts.js';
import { SILENT_MONO_BYTES } from './sample.js';
import { endsInsideUnit, isTelling, maxUnitBytes, odditiesOf, traitsOf, type Unit, unitIn } from './unit.js';

type Content =
  | Mp4Part
  | { kind: 'unit'; length: number; bytes: Uint8Array }
  /** The data ends inside this unit. */
  | { kind: 'cut'; length: number; bytes: Uint8Array }
  | { kind: 'header'; length: number }
  | { kind: 'unknown'; length: number };

export type Piece = Content & { offset: number };

/** The surroundings say what is known to lie between the units. */
export interface Surroundings {
  isMp4: boolean;
  /** The packet headers between two units have these lengths. */
  headerLengths: readonly number[];
  /** These silent units are known to recur, spelled as by `Carver.familiarSilence`. */
  silence: readonly string[];
}

/** The `global_gain` of a lone unit may lie this far outside the range of the sample. */
const GAIN_MARGIN = 25;
/** A silent unit is believed wherever it lies, once the same bytes have been met this often. */
const SILENT_SIGHTINGS = 8;
const MAX_SILENT_FORMS = 4096;
const MAX_SILENT_BYTES = 64;

export class Carver {
  readonly #data: CarvingData;
  readonly #model: StreamModel;
  readonly #config: AudioConfig;
  readonly #surroundings: Surroundings;
  readonly #maxBytes: number;
  /** This counts how often each silent unit was met, by its bytes. */
  readonly #sightings = new Map<string, number>();
  #hasSeenVideo = false;

  constructor(data: CarvingData, model: StreamModel, config: AudioConfig, surroundings: Surroundings) {
    this.#data = data;
    this.#model = model;
    this.#config = config;
    this.#surroundings = surroundings;
    this.#maxBytes = maxUnitBytes(model.channels);
    for (const key of surroundings.silence) this.#sightings.set(key, SILENT_SIGHTINGS);
  }

  /** Returns the silent units that have been met so often that a later pass can believe them from the start. */
  get familiarSilence(): string[] {
    return [...this.#sightings].filter(([, sightings]) => sightings >= SILENT_SIGHTINGS).map(([key]) => key);
  }

  /** Yields the pieces in order. Between them comes the position after each chunk, so that the caller can pause. */
  *pieces(from = 0): Generator<Piece | number | Wait> {
    const data = this.#data;
    const firstBytes = byteTable([...this.#model.firstBytes, ...(this.#surroundings.isMp4 ? [0] : [])]);
    let previous: Content | undefined;
    let [boundary, pause] = [from, from + CHUNK_BYTES];
    for (let at = from; at < data.size; ) {
      if (at >= pause) {
        yield at;
        pause = at + CHUNK_BYTES;
      }
      const content: Content | undefined = yield* fetching(() =>
        at === boundary ? this.#contentAfter(previous, at) : this.#contentAmidUnknown(at),
      );
      if (!content) {
        at = yield* fetching(() => data.nextStart(at + 1, firstBytes));
        continue;
      }
      if (at > boundary) yield { kind: 'unknown', offset: boundary, length: at - boundary };
      yield { ...content, offset: at };
      this.#hasSeenVideo ||= content.kind === 'video';
      previous = content;
      boundary = at += content.length;
    }
    if (boundary < data.size) yield { kind: 'unknown', offset: boundary, length: data.size - boundary };
  }

  /** Reads what starts just where the last piece ends. */
  #contentAfter(previous: Content | undefined, at: number): Content | undefined {
    const bytes = this.#data.read(at, this.#maxBytes);
    const header = previous?.kind === 'header' ? undefined : this.#headerAt(at);
    if (header) return { kind: 'header', length: header };
    // A NAL length may walk as a mono unit, so it is tested first.
    const part = this.#partAt(at, true);
    if (part) return part;
    const unit = this.#unitIn(bytes);
    if (unit && (previous?.kind === 'unit' || this.#isPlain(unit) || this.#startsPiece(at + unit.bytes.length)))
      return this.#accept(unit, SILENT_SIGHTINGS);
    const lastNal = this.#hasSeenVideo ? nalAt(this.#data, at) : undefined;
    if (lastNal) return lastNal;
    return previous?.kind !== 'box' && this.#isCutUnit(at) ? { kind: 'cut', length: bytes.length, bytes } : undefined;
  }

  #contentAmidUnknown(at: number): Content | undefined {
    const bytes = this.#data.read(at, this.#maxBytes);
    const part = this.#partAt(at, false);
    if (part || !this.#model.firstBytes.has(byteAt(bytes, 0))) return part;
    const unit = this.#unitIn(bytes);
    if (!unit || !this.#isPlain(unit)) return undefined;
    const isBelieved =
      this.#followsItsLength(unit, at) ||
      (isTelling(unit) ? this.#isTrueSound(unit, at) : this.#isTrueSilence(unit, at));
    return isBelieved ? this.#accept(unit, 0) : undefined;
  }

  /** Many containers write a packet's length just before it, in two or four bytes of either order. */
  #followsItsLength({ bytes: { length } }: Unit, at: number): boolean {
    if (this.#surroundings.isMp4 || at < 2) return false;
    const before = this.#data.peek(Math.max(0, at - 4), Math.min(at, 4));
    const last = before.length - 2;
    return [bigEndian(before, last, 2), littleEndian(before, last, 2), littleEndian(before, 0, 4)].includes(length);
  }

  #isTrueSound(unit: Unit, at: number): boolean {
    const { isWellFormed, hasPulses, gains, maxSfb } = traitsOf(unit, this.#config);
    if (!isWellFormed) return false;
    if (this.#startsPiece(at + unit.bytes.length)) return true;
    const { channels, maxSfbs, gains: range } = this.#model;
    const isInRange = (gain: number): boolean =>
      gain >= range.lowest - GAIN_MARGIN && gain <= range.highest + GAIN_MARGIN;
    // Chance makes ten times as many mono units as stereo ones.
    return !hasPulses && gains.every(isInRange) && (channels > 1 || maxSfbs.has(maxSfb));
  }

  #isTrueSilence(unit: Unit, at: number): boolean {
    if (unit.block.encoder || this.#opensSilentRun(unit, at)) return true;
    const next = this.#unitAfter(at + unit.bytes.length);
    const isLongEnough = unit.bytes.length > SILENT_MONO_BYTES;
    const isFamiliar = this.#countSighting(unit, 1) >= SILENT_SIGHTINGS;
    if (isFamiliar && isLongEnough) return true;
    if (!next || !traitsOf(unit, this.#config).isWellFormed) return false;
    return isFamiliar || this.#model.channels > 1 || (isLongEnough && isTelling(next));
  }

  /** Says whether a silent unit comes again and again, up to a unit that proves itself or to the end of the data. */
  #opensSilentRun({ bytes }: Unit, at: number): boolean {
    let copies = 1;
    const endOfRun = (): number => at + copies * bytes.length;
    while (copies <= SILENT_SIGHTINGS && areEqual(this.#data.peek(endOfRun(), bytes.length), bytes)) copies++;
    if (copies === 1) return false;
    const next = this.#unitAfter(endOfRun());
    return (
      copies > SILENT_SIGHTINGS ||
      endOfRun() === this.#data.size ||
      Boolean(next && (isTelling(next) || next.block.encoder))
    );
  }

  #accept(unit: Unit, sightings: number): Content {
    if (!unit.block.hasSpectrum) this.#countSighting(unit, sightings);
    return { kind: 'unit', length: unit.bytes.length, bytes: unit.bytes };
  }

  #countSighting({ bytes }: Unit, amount: number): number {
    if (bytes.length > MAX_SILENT_BYTES) return 0;
    const key = bytes.join();
    const sightings = (this.#sightings.get(key) ?? 0) + amount;
    if (this.#sightings.size < MAX_SILENT_FORMS || this.#sightings.has(key)) this.#sightings.set(key, sightings);
    return sightings;
  }

  #unitIn(bytes: Uint8Array): Unit | undefined {
    const unit = unitIn(bytes, this.#config);
    return unit?.pattern === this.#model.pattern ? unit : undefined;
  }

  /** Returns the unit that follows one which ends at `end`. */
  #unitAfter(end: number): Unit | undefined {
    return this.#unitIn(this.#data.peek(end + (this.#headerAt(end) ?? 0), this.#maxBytes));
  }

  /** Returns the length of a usual packet header at `at`, if a unit comes after it. */
  #headerAt(at: number): number | undefined {
    return this.#surroundings.headerLengths.find((length) => {
      const unit = this.#unitIn(this.#data.peek(at + length, this.#maxBytes));
      return unit ? this.#isPlain(unit) : this.#isCutUnit(at + length);
    });
  }

  #isPlain(unit: Unit): boolean {
    const { oddities, hasSbr } = this.#model;
    // A silent block may stand in for a lost one, and then has no SBR data.
    const fitsSbr = unit.block.sbr ? hasSbr : !(hasSbr && unit.block.hasSpectrum);
    return fitsSbr && odditiesOf(unit).every((oddity) => oddities.has(oddity));
  }

  #isCutUnit(at: number): boolean {
    if (this.#data.size - at >= this.#maxBytes) return false;
    const bytes = this.#data.peek(at, this.#maxBytes);
    const mayOpenUnit = this.#model.firstBytes.has(byteAt(bytes, 0)) && bytes.some((byte) => byte !== 0);
    return mayOpenUnit && endsInsideUnit(bytes, this.#config);
  }

  #partAt(at: number, isInStep: boolean): Mp4Part | undefined {
    if (!this.#surroundings.isMp4) return undefined;
    const startsUnit = (next: number): boolean => Boolean(this.#unitAfter(next)) || this.#isCutUnit(next);
    return mp4PartAt(this.#data, at, isInStep, startsUnit);
  }

  #startsPiece(at: number): boolean {
    return at === this.#data.size || Boolean(this.#partAt(at, true) ?? this.#unitAfter(at));
  }
}
