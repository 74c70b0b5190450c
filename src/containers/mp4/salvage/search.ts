import { PAUSE } from '../../../items/byte-window.js';
import { fetching, type Wait } from '../../../items/fetching.js';
import type { Carver } from '../../carving/carver.js';
import { MAX_SILENT_BYTES, type Prover } from '../prover.js';
import type { Find, Slot, Stretch } from './slot.js';

// This file carves around the samples that fail. Where carved blocks have the sizes that the index lists in a row, the index
// leads on from there.

/** These are the blocks that no slot could be proven for, and the bytes that hold neither a block nor another track. */
export interface Leftovers {
  blocks: Find[];
  holes: Find[];
}

/** This many sizes in a row are not the same by chance. */
const ANCHOR_SAMPLES = 4;
/** Under a constant bitrate most samples have one size, so only so many that lie nearest are tried. */
const MAX_CANDIDATES = 16;
/** The search ends once it has found this many more blocks than the stretch has slots. */
const SPARE_BLOCKS = 8;

export class Search {
  readonly leftovers: Leftovers = { blocks: [], holes: [] };
  readonly #slots: readonly Slot[];
  readonly #prover: Prover;
  readonly #carver: Carver;
  readonly #hasRival: boolean;
  /** This holds the numbers of the slots that were not found in their places, by size. */
  readonly #bySize = new Map<number, number[]>();

  /** `hasRival` says that another audio track's blocks may look just the same. */
  constructor(slots: readonly Slot[], prover: Prover, carver: Carver, hasRival: boolean) {
    this.#slots = slots;
    this.#prover = prover;
    this.#carver = carver;
    this.#hasRival = hasRival;
    for (const [number, { size, found }] of slots.entries())
      if (!found && !this.#bySize.get(size)?.push(number)) this.#bySize.set(size, [number]);
  }

  *through(stretch: Stretch): Generator<Wait> {
    const { slots, boxes, after } = stretch;
    const limit = this.leftovers.blocks.length + slots.length + SPARE_BLOCKS;
    const to = after || slots.length > 0 ? stretch.to : Math.min(stretch.to, boxes.at(-1)?.end ?? 0);
    const isDone = (): boolean =>
      boxes.length === 0 && !after && (slots.at(-1)?.found !== undefined || this.leftovers.blocks.length > limit);
    for (let at: number | undefined = stretch.from; at !== undefined && !isDone(); )
      at = yield* this.#carve(at, to, isDone);
  }

  /** Carves up to a block from which the index leads on, and returns how far that leads. */
  *#carve(from: number, to: number, isDone: () => boolean): Generator<Wait, number | undefined> {
    const { blocks, holes } = this.leftovers;
    for (const piece of this.#carver.pieces(from)) {
      if (piece instanceof Promise || typeof piece === 'number') {
        if (typeof piece === 'number' && piece >= to) break;
        yield typeof piece === 'number' ? PAUSE : piece;
        continue;
      }
      const { offset, length } = piece;
      if (offset >= to || isDone()) break;
      if (piece.kind === 'unknown' || piece.kind === 'cut')
        holes.push({ offset, length: Math.min(length, to - offset) });
      if (piece.kind !== 'unit' || offset + length > to) continue;
      const anchor = yield* fetching(() => this.#anchorOf({ offset, length }));
      if (anchor !== undefined) return yield* this.#follow(anchor, offset);
      if (!this.#hasRival) blocks.push({ offset, length, isCarved: true });
    }
    return undefined;
  }

  /** Returns the number of the slot that a block belongs in, if the slots after it bear that out. */
  #anchorOf({ offset, length }: Find): number | undefined {
    const slots = this.#slots;
    const distance = (number: number): number => Math.abs((slots[number] as Slot).offset - offset);
    const candidates = (this.#bySize.get(length) ?? []).filter((number) => !slots[number]?.found);
    return candidates
      .sort((a, b) => distance(a) - distance(b))
      .slice(0, MAX_CANDIDATES)
      .find((first) => {
        const row = slots.slice(first, first + ANCHOR_SAMPLES);
        const isSteady = row.every(({ size }) => Math.abs(size - length) <= 1);
        if (row.length < ANCHOR_SAMPLES || (isSteady && (this.#hasRival || length <= MAX_SILENT_BYTES))) return false;
        let at: number | undefined = offset;
        for (let number = first; at !== undefined && number < first + ANCHOR_SAMPLES - 1; number++)
          at = this.#next(number, at);
        return at !== undefined;
      });
  }

  /** Gives the slots from `first` on their blocks for as long as those fit, and returns where the last ends. */
  *#follow(first: number, offset: number): Generator<Wait, number> {
    for (let [number, at] = [first, offset]; ; number++) {
      const slot = this.#slots[number] as Slot;
      slot.found = { offset: at, length: slot.size };
      const next = yield* fetching(() => this.#next(number, at));
      if (next === undefined) return at + slot.size;
      at = next;
    }
  }

  /** Returns where the next slot fits if this one lies at `at`: as far on as the index says, or right behind it. */
  #next(number: number, at: number): number | undefined {
    const [slot, next] = [this.#slots[number] as Slot, this.#slots[number + 1]];
    if (!next || next.found) return undefined;
    const places = new Set([at + Math.max(slot.size, next.offset - slot.offset), at + slot.size]);
    return [...places].find((place) => this.#prover.fits(next, place - next.offset));
  }
}
