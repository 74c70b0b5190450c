// A timekeeper sets the frames' timestamps against their samples, whatever carried the timestamps.

import { type Frame, hasProblem, type Item } from '../../items/item.js';
import { isExact } from '../../items/loss.js';
import { excursionIn, hasHole, hasLoss, type Interval, isFault, settled } from './clock-interval.js';
import { elapsed, isLeap, judgeStep, type Surroundings } from './clock-steps.js';

/** A step is judged by this many on either side of it. */
const NEIGHBOURS = 8;
/** At most this many items wait for timestamps. That is more than the longest HLS segments hold. */
const MAX_WAITING = 2048;

/** After a leap ahead, this many items wait, since the time that was passed over may yet come. */
const EXCURSION_ITEMS = 1024;

/** Items pass at once, unless a fault or a step makes them wait for the next timestamps. */
export class Timekeeper {
  readonly #emit: (item: Item) => void;
  /** The next frame should have this timestamp. It is undefined while there is no clock to go by. */
  #expected: number | undefined;
  #lastTimestamp = 0;
  #frameSeconds = 0;
  /** These are the steps of the last intervals that had no hole and no jump, with the latest first. */
  readonly #steps: number[] = [];
  /** The first of these intervals waits for the others, by which it is judged. */
  readonly #intervals: Interval[] = [];
  /** These items have come since the last timestamp, and wait. */
  #items: Item[] = [];
  #waiting = 0;
  #hasFault = false;
  #followsJunk = false;
  #continuity: Frame['continuity'];

  readonly #mayWait: () => boolean;

  /** `mayWait` says that nobody is waiting for each item as it comes. */
  constructor(emit: (item: Item) => void, mayWait: () => boolean) {
    this.#mayWait = mayWait;
    this.#emit = emit;
  }

  add(item: Item): void {
    if (item.kind === 'event' && item.code === 'discontinuity') {
      this.flush();
      this.#expected = undefined;
    }
    if (item.kind === 'gap') this.#expected ??= item.timestamp;
    const timestamp = this.#timestampOf(item);
    const expected = this.#expected;
    if (expected === undefined && timestamp === undefined) {
      this.#emit(item);
      return;
    }
    this.#items.push(item);
    this.#waiting++;
    this.#hasFault ||= expected !== undefined && isFault(item);
    if (item.kind === 'frame' && !item.isRepeat) this.#addFrame(item, timestamp);
    // What an index has counted must not be counted again.
    const isCounted = item.evidence?.some(isExact) && !item.isRepeat;
    if (isCounted || this.#waiting > MAX_WAITING) this.flush();
    else this.#release(NEIGHBOURS);
  }

  /** Hands on all that waits. Faults that no timestamp has followed get no count, so the clock starts afresh. */
  flush(): void {
    if (this.#hasFault || this.#items.at(-1)?.evidence) this.#expected = undefined;
    this.#hasFault = false;
    this.#release(0);
  }

  /** A timestamp that comes right after junk may be that of a frame which the junk has replaced. */
  #timestampOf(item: Item): number | undefined {
    const isInDoubt = this.#followsJunk;
    if (item.kind !== 'event') this.#followsJunk = item.kind === 'gap' && item.code.endsWith('junk');
    return item.kind === 'frame' && !item.isRepeat && !isInDoubt ? item.timestamp : undefined;
  }

  #addFrame(frame: Frame, timestamp: number | undefined): void {
    const expected = this.#expected;
    // The header of a damaged frame may claim any duration.
    if (!this.#frameSeconds || !hasProblem(frame, 'damaged-frame')) this.#frameSeconds = frame.duration;
    const frameSeconds = this.#frameSeconds;
    this.#continuity ??= frame.continuity;
    this.#expected = (timestamp ?? expected ?? 0) + frameSeconds;
    if (timestamp === undefined) return;
    const seconds = (expected ?? timestamp) - this.#lastTimestamp;
    this.#lastTimestamp = timestamp;
    frame.continuity = this.#continuity;
    this.#continuity = undefined;
    // Muxers stretch or shorten the first sample to bring the audio into step with the video.
    const followsFirstFrame = frame.index === 1 && !this.#hasFault;
    if (expected === undefined || followsFirstFrame || frameSeconds === 0) return;
    const step = elapsed(expected, timestamp);
    this.#intervals.push({ items: this.#items, frame, step, seconds, frameSeconds, hasFault: this.#hasFault });
    [this.#items, this.#hasFault] = [[], false];
  }

  /** Hands on the intervals that are plain, or that `neighbours` others follow. */
  #release(neighbours: number): void {
    const intervals = this.#intervals;
    for (let first = intervals[0]; first; first = intervals[0]) {
      const isPlain = !first.hasFault && Math.abs(first.step) < first.frameSeconds / 2;
      if (!isPlain && intervals.length <= neighbours) return;
      const leapsAhead = !isPlain && isLeap(first.step, this.#surroundings(first, 1));
      if (leapsAhead && neighbours > 0 && this.#waiting < EXCURSION_ITEMS && this.#mayWait()) return;
      const excursion = leapsAhead ? excursionIn(intervals, neighbours === 0) : undefined;
      for (const { items } of intervals.splice(0, excursion?.length ?? 1)) this.#waiting -= items.length;
      first = excursion?.interval ?? first;
      if (isPlain) this.#remember(first.step);
      for (const item of isPlain ? first.items : this.#judge(first)) this.#emit(item);
    }
    if (this.#hasFault) return;
    this.#waiting = 0;
    for (const item of this.#items.splice(0)) this.#emit(item);
  }

  #judge(interval: Interval): Item[] {
    const { step } = interval;
    const verdict = judgeStep(step, this.#surroundings(interval, 0));
    if (!hasHole(interval) && verdict !== 'jumps') this.#remember(step);
    return settled(interval, verdict);
  }

  /** The intervals after this one wait from the place `next` on. */
  #surroundings(interval: Interval, next: number): Surroundings {
    const { frame, seconds, frameSeconds } = interval;
    const after = this.#intervals.slice(next, next + NEIGHBOURS).flatMap((later) => (hasHole(later) ? [] : later.step));
    const showsLoss = frame.continuity === 'skipped' || (hasHole(interval) && hasLoss(interval));
    return { before: this.#steps, after, frameSeconds, seconds, hasLoss: showsLoss };
  }

  #remember(step: number): void {
    if (this.#steps.unshift(step) > NEIGHBOURS) this.#steps.pop();
  }
}
