import { firstWhere } from '../../../bits/column.js';
import type { Box } from '../boxes.js';
import { type Placed, shiftEvent } from '../placement.js';
import { MAX_UNIT_BYTES } from '../prover.js';
import { NOWHERE, partOfRun, type SampleRun } from '../samples.js';
import type { Leftovers } from './search.js';
import { type Entry, endOf, type Find, isSlot, type OtherTracks, REST, type Slot, shiftOf } from './slot.js';

// This file turns slots back into runs, each where its block was found, and says what was wrong with the index.

/** Less than this between two blocks cannot have held another. */
const MIN_HOLE_BYTES = 16;

export class Replay {
  /** The last block that was handed on ends here, and lay so far from where the index says. */
  end: number;
  shift = 0;
  #hasWrongSizes = false;
  readonly #tracks: OtherTracks;

  constructor(start: number, tracks: OtherTracks) {
    this.end = start;
    this.#tracks = tracks;
  }

  /** `unlisted` holds the blocks that belong to no slot, and the holes among them. */
  *of(entries: readonly Entry[], unlisted: Leftovers): Generator<Placed> {
    const starts = entries
      .flatMap((entry) => (isSlot(entry) && entry.found ? entry.found.offset : []))
      .sort((a, b) => a - b);
    const nextStart = (offset: number): number =>
      starts[firstWhere(starts.length, (at) => (starts[at] as number) >= offset)] ?? Number.POSITIVE_INFINITY;
    let boxes: Box[] = [];
    for (const entry of [...entries, undefined]) {
      if (entry && 'type' in entry) {
        boxes.push(entry);
        continue;
      }
      if (boxes.length > 0) yield* this.#unlisted(boxes, unlisted);
      boxes = [];
      if (entry && isSlot(entry))
        yield* entry.found ? this.#found(entry, entry.found, nextStart) : this.#unfound(entry, nextStart);
      else if (entry) yield entry;
    }
  }

  *#found(slot: Slot, found: Find, nextStart: (offset: number) => number): Generator<Placed> {
    const { offset, length, isCarved } = found;
    // Bytes behind the block are the sample's own, unless the next block starts among them.
    const size = isCarved || nextStart(endOf(found)) < offset + slot.size ? length : slot.size;
    if (size !== slot.size && !this.#hasWrongSizes) {
      this.#hasWrongSizes = true;
      yield {
        code: 'damaged-box',
        offset,
        length: 0,
        detail: 'the index gives wrong sizes for samples, whose blocks show their true ends',
      };
    }
    const shift = shiftOf(slot) ?? this.shift;
    if (shift !== this.shift && !this.#hasWrongSizes && (shift || !slot.run.fragment)) yield shiftEvent(offset, shift);
    [this.shift, this.end] = [shift, offset + size];
    yield runOf(slot, offset, size);
  }

  /** A sample with no block is a damaged one if it has bytes of its own, and otherwise missing. */
  *#unfound(slot: Slot, nextStart: (offset: number) => number): Generator<Placed> {
    const { size } = slot;
    const offset = slot.offset + this.shift;
    const hasBytes =
      size === 0 || (slot.offset !== NOWHERE && offset >= this.end && offset + size <= nextStart(this.end));
    if (hasBytes && size > 0 && size <= MAX_UNIT_BYTES) this.end = offset + size;
    yield runOf(slot, hasBytes ? Math.max(0, offset) : NOWHERE, size);
  }

  *#unlisted(boxes: readonly Box[], { blocks, holes }: Leftovers): Generator<Placed> {
    const [first, last] = [boxes[0] as Box, boxes.at(-1) as Box];
    const isOwn = ({ offset }: Find): boolean => offset >= this.end && offset < last.end;
    const own = blocks.filter(isOwn);
    if (own.length === 0) return yield* this.#unread(boxes);
    const detail = 'frames lie in the media that no box lists, and were found by reading the data itself';
    yield { code: 'damaged-box', offset: Math.max(first.start, this.end), length: 0, detail };
    // Video of an unknown codec cannot be told from a hole, so beside it only the clock counts a loss.
    const lost = (this.#tracks.hasVideo ? [] : holes).filter((hole) => isOwn(hole) && hole.length >= MIN_HOLE_BYTES);
    for (const find of [...own, ...lost].sort((a, b) => a.offset - b.offset)) {
      const { offset, length } = find;
      this.end = endOf(find);
      yield find.isCarved
        ? { offset, count: 1, sizeOf: () => length, description: 1 }
        : { type: 'junk', start: offset, body: offset, end: this.end };
    }
  }

  /** Hands on boxes in which no block was taken. Media is counted with a broken box before it, and without blocks may be video. */
  *#unread(boxes: readonly Box[]): Generator<Placed> {
    const { hasVideo, hasRival } = this.#tracks;
    const broken = boxes.filter(({ type }) => type !== 'mdat' && type !== REST);
    if (broken.length > 0 || (hasVideo && !hasRival)) return yield* broken;
    for (const box of boxes)
      if (box.type === 'mdat') yield { ...box, start: box.end - (box.unlisted ?? box.end - box.body) };
  }
}

function runOf({ run, number }: Slot, offset: number, size: number): SampleRun {
  return { ...partOfRun(run, number, number + 1, offset), sizeOf: () => size, bytes: undefined };
}
