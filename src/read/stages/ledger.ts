// The ledger alone says how much is missing. It believes the surest evidence on each item, and measures a hole that has
// none by its bytes.

import { isWalkable } from '../../aac/config.js';
import type { ItemStage } from '../../items/item.js';
import {
  type EventItem,
  type Frame,
  type FrameGroup,
  type Gap,
  hasProblem,
  type Item,
  walksCleanly,
} from '../../items/item.js';
import { BASES, isExact, type LossEvidence } from '../../items/loss.js';
import { bytesToMeasure, estimateHole, type Hole, mayBePadding } from './hole-estimate.js';

/** A hole is measured by about as many frames on each side as it held, within these limits. */
const MIN_NEIGHBOURS = 16;
const MAX_NEIGHBOURS = 1024;
/** A ring of this size holds the neighbours on both sides. */
const KEPT_LENGTHS = 4 * MAX_NEIGHBOURS;
const MAX_HELD_ITEMS = 8 * MAX_NEIGHBOURS;
/** Zeros that begin at the end of this many nearby frames are a writer's padding. */
const PADDING_RUNS = 3;

/** A frame is taken to be this long if there is none to go by. */
const USUAL_FRAME_SECONDS = 1024 / 48_000;

interface OpenHole extends Hole {
  /** These items may have a count. They are the hole's own, and any others with evidence. */
  entries: Item[];
  /** This many frames, or groups, came before the hole. */
  position: number;
  model: Frame | FrameGroup | undefined;
  /** The estimate waits for this many frames after the hole. It is undefined until the first of them has come. */
  neighbours?: number;
}

export class Ledger implements ItemStage {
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
    else if (item.kind !== 'tag' && !item.isRepeat && (item.evidence || showsLoss(item))) this.#addToHole(item);

    if (this.#holes.length === 0) this.#emit(item);
    else this.#release(this.#held.push(item) > MAX_HELD_ITEMS);
  }

  flush(): void {
    this.#release(true);
  }

  #measure(item: Frame | FrameGroup): void {
    this.#lengths[this.#position++ % KEPT_LENGTHS] = item.length;
    this.#last = item;
    if (item.kind === 'group' || walksCleanly(item)) this.#model = item;
  }

  #addGroup(group: FrameGroup): void {
    if (!group.correction || group.isRepeat) return;
    if (group.correction.frames > 0) this.#measure(group);
    else if (this.#last) enter(group, { basis: 'bytes', frames: framesOf(this.#last) }, this.#last);
  }

  #addToHole(item: Gap | EventItem): void {
    const [position, before] = [this.#position, this.#last];
    if (this.#holes.at(-1)?.position !== position)
      this.#holes.push({ entries: [], items: [], followsDamage: false, position, model: this.#model });
    const hole = this.#holes.at(-1) as OpenHole;
    hole.entries.push(item);
    if (!showsLoss(item) || hole.items.push(item) > 1) return;
    hole.followsDamage = before?.kind === 'frame' ? mayBeDamaged(before, item) : before?.code === 'uncorrectable';
    if (mayBePadding(hole))
      this.#paddings = [...this.#paddings.filter((at) => at >= position - 2 * MIN_NEIGHBOURS), position];
  }

  /** Counts the holes that have their neighbours, and hands on the items before the first that has not. */
  #release(isForced: boolean): void {
    for (let [hole] = this.#holes; hole && (isForced || this.#isReady(hole)); [hole] = this.#holes) {
      this.#holes.shift();
      this.#count(hole);
      const next = this.#holes[0]?.entries[0];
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

  #count(hole: OpenHole): void {
    const model = hole.model ?? this.#model ?? this.#last;
    for (const item of hole.entries) enter(item, surestCount(item), model);
    const [first] = hole.items;
    if (!first || !model || hole.items.some(surestCount) || this.#isPadding(hole)) return;
    const bytes = this.#meanLength(hole.position, hole.neighbours ?? MAX_NEIGHBOURS);
    enter(first, estimateHole(hole, { frames: framesOf(model), bytes }), model);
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
  if (item.kind === 'event') return item.code === 'truncated-frame' || (item.code === 'lost-packets' && item.index > 0);
  return (item.code === 'junk' || item.code === 'truncated-frame') && item.causedBy !== 'capture-edge';
}

/** Returns the surest of an item's evidence that gives frames or seconds. */
function surestCount({ evidence = [] }: Item): LossEvidence | undefined {
  const counts = evidence.filter(({ frames, seconds }) => frames !== undefined || seconds);
  return counts.sort((a, b) => BASES.indexOf(a.basis) - BASES.indexOf(b.basis))[0];
}

/** Writes a count to an item. The model turns frames into seconds, or seconds into whole frames. */
function enter(item: Item, evidence: LossEvidence | undefined, model: Frame | FrameGroup | undefined): void {
  if (!evidence || evidence.frames === 0) return;
  const modelSeconds = model?.kind === 'frame' ? model.duration : model?.correction?.seconds;
  const frameSeconds = model && modelSeconds ? modelSeconds / framesOf(model) : USUAL_FRAME_SECONDS;
  const { basis, lowerBound, frames = Math.max(1, Math.round((evidence.seconds ?? 0) / frameSeconds)) } = evidence;
  const seconds = (evidence.frames && evidence.seconds) || frames * frameSeconds;
  item.missing = { frames, seconds, basis, estimated: !isExact(evidence), ...(lowerBound && { lowerBound }) };
}

function framesOf(item: Frame | FrameGroup): number {
  return item.kind === 'frame' ? 1 : (item.correction?.frames ?? 0);
}
