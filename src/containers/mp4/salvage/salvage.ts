import { areEqual, bigEndian, byteAt } from '../../../bits/bytes.js';
import { fetching, type Wait } from '../../../items/fetching.js';
import type { RandomAccess } from '../../../items/source.js';
import { Carver } from '../../carving/carver.js';
import { CarvingData } from '../../carving/data.js';
import { learnStream } from '../../carving/learn.js';
import type { AudioTrack } from '../audio-tracks.js';
import { BATCH_SAMPLES, type Placed } from '../placement.js';
import { MAX_SILENT_BYTES, MAX_UNIT_BYTES, Prover } from '../prover.js';
import { configOfRun, NOWHERE, type SampleRun } from '../samples.js';
import { matchBlocks } from './match.js';
import { Replay } from './replay.js';
import { type Leftovers, Search } from './search.js';
import { type Entry, type Find, isSlot, type OtherTracks, type Slot, type Stretch, stretchesOf } from './slot.js';

// Index and carving work together here. Samples that look right pass at once. From one that does not, the index is taken a
// window at a time: its samples that walk are kept, the bytes around the others are carved, and the two are matched.

export interface SalvageSetup extends OtherTracks {
  file: RandomAccess;
  track: Pick<AudioTrack, 'entries'>;
  /** The track's blocks lie from `start` to before `end`. */
  media: { start: number; end: number };

  /** The index is known to be damaged, so audio that it leaves out was not left out on purpose. */
  isDamaged?: boolean;
}

/** A window holds this many slots, and a box counts as so many. */
const WINDOW_SLOTS = 2048;
const BOX_SLOTS = 32;

export function* salvaged(placed: Iterable<Placed>, setup: SalvageSetup): Generator<Placed> {
  const salvage = new Salvage(setup);
  for (const item of placed) {
    if (item instanceof Promise) yield item;
    else yield* salvage.add(item);
  }
  yield* salvage.flush(true);
}

class Salvage {
  readonly #setup: SalvageSetup;
  readonly #prover: Prover;
  readonly #replay: Replay;
  /** The samples that have walked open with these bytes. */
  readonly #firstBytes = new Set<number>();
  /** This is undefined until it is needed, and null if the data shows no stream that can be carved. */
  #carver: Carver | null | undefined;
  /** The last run that looked right waits here, since a wrong size in it may show only in the next. */
  #held: SampleRun | undefined;
  #window: Entry[] = [];
  #weight = 0;

  constructor(setup: SalvageSetup) {
    this.#setup = setup;
    this.#prover = new Prover(setup.file);
    this.#replay = new Replay(setup.media.start, setup);
    if (!setup.track.entries.every((entry) => this.#prover.canProve(entry))) this.#carver = null;
  }

  *add(item: Exclude<Placed, Wait>): Generator<Placed> {
    const isRun = 'sizeOf' in item;
    if (isRun && (item.count > BATCH_SAMPLES || this.#carver === null)) {
      yield* this.flush(true);
      return yield item;
    }
    if (this.#window.length === 0) {
      const bytes = isRun ? yield* fetching(() => this.#bytesIfRight(item)) : undefined;
      if (bytes || (!isRun && !('type' in item))) {
        yield* this.flush(true);
        if (isRun) this.#held = { ...item, bytes };
        else yield item;
        return;
      }
      if (this.#held) this.#addRun(this.#held);
      this.#held = undefined;
    }
    if (isRun) this.#addRun(item);
    else this.#weight += this.#window.push(item) && BOX_SLOTS;
    if (this.#weight >= WINDOW_SLOTS) yield* this.flush(false);
  }

  /** Hands on what waits. Unless that is to be `all`, the slots after the last that is found may wait for the next window. */
  *flush(all: boolean): Generator<Placed> {
    const [replay, held] = [this.#replay, this.#held];
    this.#held = undefined;
    if (held) {
      const offset = held.offset + replay.shift;
      if (held.count > 0) replay.end = offset + (held.bytes?.length ?? 0);
      yield { ...held, offset };
    }
    const entries = this.#window;
    if (entries.length === 0) return;
    const unlisted = yield* this.#locate(entries, all);
    const done = entries.findLastIndex((entry) => isSlot(entry) && entry.found) + 1;
    this.#window = all || done <= entries.length / 2 ? [] : entries.splice(done);
    this.#weight = this.#window.length;
    yield* replay.of(entries, unlisted);
  }

  #addRun(run: SampleRun): void {
    const config = configOfRun(this.#setup.track, run);
    for (let [number, offset] = [0, run.offset]; number < run.count; offset += run.sizeOf(number++))
      this.#window.push({
        run,
        number,
        config,
        size: run.sizeOf(number),
        offset: run.offset === NOWHERE ? NOWHERE : offset,
      });
    this.#weight += run.count;
  }

  /** Returns a run's bytes if each sample opens like those before and ends in END, or else walks. That spares a second walk. */
  #bytesIfRight(run: SampleRun): Uint8Array | undefined {
    const [{ file, track }, start] = [this.#setup, run.offset + this.#replay.shift];
    let length = 0;
    for (let number = 0; number < run.count; number++) length += run.sizeOf(number);
    if (run.count === 0) return new Uint8Array();
    if (run.offset === NOWHERE || start < 0 || start + length > file.size || length > run.count * MAX_UNIT_BYTES)
      return undefined;
    const bytes = file.read(start, length);
    for (let [number, at] = [0, 0]; number < run.count; at += run.sizeOf(number++)) {
      const [size, first] = [run.sizeOf(number), byteAt(bytes, at)];
      if (size > 0 && this.#firstBytes.has(first) && endsInEnd(bytes, at + size)) continue;
      if (!this.#prover.blockLength({ offset: start + at, size, config: configOfRun(track, run) }, 0)) return undefined;
      this.#firstBytes.add(first);
    }
    return bytes;
  }

  /** Finds the blocks of as many slots as it can, and returns those that no slot is for. */
  *#locate(entries: readonly Entry[], isLast: boolean): Generator<Wait, Leftovers> {
    const [{ media, hasRival }, prover] = [this.#setup, this.#prover];
    const slots = entries.filter(isSlot);
    for (const slot of slots) slot.found = yield* fetching(() => this.#inPlace(slot));
    const stretches = (): Stretch[] => stretchesOf(entries, this.#replay.end, media.end);
    const open = stretches().filter(({ from, to }) => from < to);
    if (open.length > 0 && this.#carver === undefined) this.#carver = yield* this.#learn(slots[0]?.config);
    if (!this.#carver) return { blocks: [], holes: [] };
    const search = new Search(slots, prover, this.#carver, hasRival);
    for (const stretch of open) yield* search.through(stretch);
    const { blocks, holes } = search.leftovers;
    const fresh: Find[] = [];
    for (const block of blocks) if (!(yield* fetching(() => this.#isCopy(block, slots)))) fresh.push(block);
    // The blocks after the last slot that is found may be those of the next window.
    const settled = stretches().filter(({ after, slots: own }) => after || isLast || 2 * own.length >= slots.length);
    fresh.sort((a, b) => a.offset - b.offset);
    return { blocks: matchBlocks(settled, { blocks: fresh, holes }, !this.#setup.isDamaged), holes };
  }

  #inPlace(slot: Slot): Find | undefined {
    for (const shift of slot.offset === NOWHERE ? [] : new Set([this.#replay.shift, 0])) {
      const length = this.#prover.blockLength(slot, shift);
      if (length) return { offset: slot.offset + shift, length };
    }
    return undefined;
  }

  /** Says whether a block is one that a slot has already, as where a sector is there twice. */
  #isCopy({ offset, length }: Find, slots: readonly Slot[]): boolean {
    const { file } = this.#setup;
    const isSame = (other: number): boolean => areEqual(file.read(offset, length), file.read(other, length));
    return length > MAX_SILENT_BYTES && slots.some(({ found }) => found?.length === length && isSame(found.offset));
  }

  *#learn(track = this.#setup.track.entries[0] ?? {}): Generator<Wait, Carver | null> {
    const data = new CarvingData(this.#setup.file);
    const model = (yield* learnStream(data, true, this.#prover.configOf(track))) ?? (yield* learnStream(data, true));
    return model ? new Carver(data, model, model.configs[0], { isMp4: true, headerLengths: [], silence: [] }) : null;
  }
}

/** A block closes with the three ones of END, and up to seven zeros. */
function endsInEnd(bytes: Uint8Array, end: number): boolean {
  const tail = bigEndian(bytes, end - 2, 2);
  return (tail & 0xff) !== 0 && ((tail / (tail & -tail)) & 0b111) === 0b111;
}
