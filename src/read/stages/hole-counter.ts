// This step marks each hole that no clock has counted with an estimate of the frames that are missing there.

import { isWalkable } from '../../aac/config.js';
import {
  type EventItem,
  type Frame,
  type FrameGroup,
  type Gap,
  hasProblem,
  type Item,
  walksCleanly,
} from '../../items/item.js';
import { NOTHING_MISSING } from '../../items/missing.js';
import { bytesToMeasure, estimateHole, type Hole, mayBePadding, type TypicalFrame } from './hole-estimate.js';

/** A hole is measured by about as many frames on each side as it held, within these limits. */
const MIN_NEIGHBOURS = 16;
const MAX_NEIGHBOURS = 1024;
/** A ring of this size holds the neighbours on both sides. */
const KEPT_LENGTHS = 4 * MAX_NEIGHBOURS;
const MAX_HELD_ITEMS = 8 * MAX_NEIGHBOURS;
/** Zeros that begin at the end of this many nearby frames are a writer's padding. */
const PADDING_RUNS = 3;

interface OpenHole extends Hole {
  /** This many frames, or groups, came before the hole. */
  position: number;
  model: Frame | FrameGroup | undefined;
  /** The estimate waits for this many frames after the hole. It is undefined until the first of them has come. */
  neighbours?: number;
}

export class HoleCounter {
  readonly #emit: (item: Item) => void;
  readonly #isLive: () => boolean;
  /** These are the lengths of the latest frames, or groups where frames lie in them, in a ring. */
  readonly #lengths = new Uint32Array(KEPT_LENGTHS);
  #position = 0;
  #last: Frame | FrameGroup | undefined;
  /** This is the last of them that is seen to be intact, since a damaged header may claim any duration. */
  #model: Frame | FrameGroup | undefined;
  #holes: OpenHole[] = [];
  /** The items from the first open hole on wait here. */
  #held: Item[] = [];
  /** These are the positions of the latest holes that may be padding. */
  #paddings: number[] = [];

  /** A live stream is not held up for the frames after a hole. */
  constructor(emit: (item: Item) => void, isLive: () => boolean) {
    this.#emit = emit;
    this.#isLive = isLive;
  }

  add(item: Item): void {
    if (item.kind === 'frame') {
      if (this.#last?.kind !== 'group') this.#measure(item);
    } else if (item.kind === 'group') this.#addGroup(item);
    else if (item.kind !== 'tag' && showsLoss(item)) this.#addToHole(item);

    if (this.#holes.length === 0) this.#emit(item);
    else this.#release(this.#held.push(item) > MAX_HELD_ITEMS);
  }

  /** Hands on all that still waits, at the end of the stream. */
  flush(): void {
    this.#release(true);
  }

  #measure(item: Frame | FrameGroup): void {
    this.#lengths[this.#position++ % KEPT_LENGTHS] = item.length;
    this.#last = item;
    if (item.kind === 'group' || walksCleanly(item)) this.#model = item;
  }

  #addGroup(group: FrameGroup): void {
    if (!group.correction) return;
    if (group.correction.frames > 0) this.#measure(group);
    else if (this.#last) group.missing = { ...sizeOf(this.#last), estimated: true };
  }

  #addToHole(item: Gap | EventItem): void {
    const [position, before, open] = [this.#position, this.#last, this.#holes.at(-1)];
    if (open?.position === position) {
      open.items.push(item);
      return;
    }
    const followsDamage = before?.kind === 'frame' ? mayBeDamaged(before, item) : before?.code === 'uncorrectable';
    const hole = { items: [item], followsDamage, position, model: this.#model };
    this.#holes.push(hole);
    if (mayBePadding(hole))
      this.#paddings = [...this.#paddings.filter((at) => at >= position - 2 * MIN_NEIGHBOURS), position];
  }

  /** Estimates the holes that have their neighbours, and hands on the items before the first that has not. */
  #release(isForced: boolean): void {
    for (let [hole] = this.#holes; hole && (isForced || this.#isReady(hole)); [hole] = this.#holes) {
      this.#holes.shift();
      this.#estimate(hole);
      const next = this.#holes[0]?.items[0];
      for (const item of this.#held.splice(0, next ? this.#held.indexOf(next) : this.#held.length)) this.#emit(item);
    }
  }

  #isReady(hole: OpenHole): boolean {
    const after = this.#position - hole.position;
    if (after === 0) return false;
    const bytes = bytesToMeasure(hole);
    if (bytes === 0) return true;
    const guess = Math.ceil(bytes / this.#meanLength(hole.position, MIN_NEIGHBOURS));
    hole.neighbours ??= Math.min(MAX_NEIGHBOURS, Math.max(MIN_NEIGHBOURS, guess));
    return after >= hole.neighbours || this.#isLive();
  }

  #estimate(hole: OpenHole): void {
    const model = hole.model ?? this.#model ?? this.#last;
    const isCounted = hole.items.some(({ missing }) => missing);
    if (!model || isCounted || this.#isPadding(hole)) return;
    const bytes = this.#meanLength(hole.position, hole.neighbours ?? MAX_NEIGHBOURS);
    const missing = estimateHole(hole, { ...sizeOf(model), bytes });
    for (const [at, item] of hole.items.entries()) item.missing = (at === 0 && missing) || NOTHING_MISSING;
  }

  /** A fault seldom begins just where a frame ends, so such zeros are padding if they recur or end the stream. */
  #isPadding(hole: OpenHole): boolean {
    if (!mayBePadding(hole)) return false;
    const nearby = this.#paddings.filter((at) => Math.abs(at - hole.position) <= MIN_NEIGHBOURS);
    return hole.position === this.#position || nearby.length >= PADDING_RUNS;
  }

  #meanLength(position: number, neighbours: number): number {
    const [from, to] = [Math.max(0, position - neighbours), Math.min(this.#position, position + neighbours)];
    let sum = 0;
    for (let at = from; at < to; at++) sum += this.#lengths[at % KEPT_LENGTHS] ?? 0;
    return Math.max(1, sum / (to - from));
  }
}

/** A payload that is not walked cannot show that a fault began inside it, as nearly every fault does. Zeros may be padding. */
function mayBeDamaged(frame: Frame, next: Gap | EventItem): boolean {
  if (hasProblem(frame, 'damaged-frame')) return true;
  return !isWalkable(frame.config) && next.kind === 'gap' && next.code === 'junk' && next.startsWith !== 'zeros';
}

function showsLoss(item: Gap | EventItem): boolean {
  if (item.kind === 'event') return item.code === 'lost-packets' && item.index > 0;
  return (item.code === 'junk' || item.code === 'truncated-frame') && item.causedBy !== 'capture-edge';
}

function sizeOf(item: Frame | FrameGroup): Omit<TypicalFrame, 'bytes'> {
  if (item.kind === 'frame') return { frames: 1, seconds: item.duration };
  return { frames: item.correction?.frames ?? 0, seconds: item.correction?.seconds ?? 0 };
}
