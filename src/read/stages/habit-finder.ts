// A framing takes every quirk for damage. This stage finds the quirks that a stream has as a habit, in whatever framing
// or container, and reads their frames again with that knowledge.

import { excuses, type Habit } from '../../aac/quirk.js';
import { type Frame, type FrameContext, type Item, type ItemStage, quirksOf } from '../../items/item.js';
import { parseFrame } from '../syntax.js';
import { habitIn, isOccasional, STEADY_FRAMES, sampleSize, type Witness } from './habit-evidence.js';
import { layoutAround, leavesLayout } from './lone-layout.js';

/** However few of them are frames, no more items than these wait for a verdict. */
const MAX_WAITING = 1024;

export class HabitFinder implements ItemStage {
  readonly #emit: (item: Item) => void;
  /** These items wait behind a frame in doubt, which is the first of them. */
  readonly #waiting: Item[] = [];
  readonly #sample: Witness[] = [];
  #habits: readonly Habit[] = [];
  /** This counts the frames in a row that had no problem. */
  #plainRun = 0;
  #previous: Frame | undefined;
  /** Frames that shared a context share the one with the habits too. */
  #contexts = new WeakMap<FrameContext, FrameContext>();

  constructor(emit: (item: Item) => void) {
    this.#emit = emit;
  }

  add(item: Item): void {
    if (this.#waiting.length === 0 && (item.kind !== 'frame' || !this.#isInDoubt(item))) {
      this.#send(item);
      return;
    }
    this.#waiting.push(item);
    if (item.kind === 'frame') this.#sample.push({ frame: item, quirks: quirksOf(item) });
    this.#release(false);
  }

  flush(): void {
    this.#release(true);
  }

  #release(isOver: boolean): void {
    for (let item = this.#waiting[0]; item; item = this.#waiting[0]) {
      if (item.kind === 'frame') {
        if (!this.#judge(item, isOver || this.#waiting.length > MAX_WAITING)) return;
        this.#sample.shift();
      }
      this.#waiting.shift();
      this.#send(item);
    }
  }

  /** Settles the problems of the first frame that waits. Returns false if that takes more frames than have come. */
  #judge(frame: Frame, mustDecide: boolean): boolean {
    if (!this.#isInDoubt(frame) || frame.causedBy) return true;
    const open = quirksOf(frame).filter((quirk) => !this.#habits.some((habit) => excuses(habit, quirk)));
    const sample = this.#sample;
    const needed = Math.max(leavesLayout(this.#previous, frame) ? 2 : 1, ...open.map(sampleSize));
    if (!mustDecide && sample.length < needed) return false;
    const found = open.flatMap((quirk) => habitIn(sample.slice(0, sampleSize(quirk)), quirk) ?? []);
    if (found.length) this.#setHabits([...this.#habits, ...found]);
    // A damaged frame gets the habits too, or no corrected bit could make it intact.
    if (this.#habits.length) reread(frame, this.#withHabits(frame.context));
    const provenLayout = leavesLayout(this.#previous, frame) && layoutAround(this.#previous, frame, sample[1]?.frame);
    if (provenLayout) reread(frame, { ...frame.context, provenLayout });
    return true;
  }

  #isInDoubt(frame: Frame): boolean {
    return frame.problems.length > 0 || leavesLayout(this.#previous, frame);
  }

  #send(item: Item): void {
    if (item.kind === 'frame') {
      this.#previous = item;
      this.#plainRun = item.problems.length ? 0 : this.#plainRun + 1;
      // Another writer's audio may have been joined on.
      if (this.#plainRun === STEADY_FRAMES) this.#setHabits(this.#habits.filter(isOccasional));
    }
    this.#emit(item);
  }

  #setHabits(habits: readonly Habit[]): void {
    this.#habits = habits;
    this.#contexts = new WeakMap();
  }

  #withHabits(own: FrameContext): FrameContext {
    const context = this.#contexts.get(own) ?? { ...own, habits: this.#habits };
    this.#contexts.set(own, context);
    return context;
  }
}

function reread(frame: Frame, context: FrameContext): void {
  const { blocks, crcStatus, crcChecks, problems } = parseFrame(frame.bytes, context);
  Object.assign(frame, { context, blocks, crcStatus, crcChecks, problems });
}
