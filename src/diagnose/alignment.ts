// A player may switch between the renditions of a ladder at any segment, so they must all keep one timeline.

import type { Frame, Item } from '../items/item.js';
import type { StreamInfo } from '../read/info.js';
import { elapsed } from '../read/stages/clock-steps.js';
import { count, list } from '../text/words.js';
import type { Check, Draft } from './check.js';
import { tallyOfWhole } from './tally.js';

/** Renditions are aligned if they differ by no more than either of these, since their blocks may differ in length. */
const SLACK_SECONDS = 0.25;
const SLACK_BLOCKS = 3;

/** This check measures one rendition, and can then be held against that of another. */
export class Alignment implements Check {
  /** These are the lengths between its discontinuities, with what is missing in each. */
  readonly #stretches = [0];
  #start: number | undefined;
  #blockSeconds = 0;
  #fault: string | undefined;
  readonly #info: StreamInfo;

  constructor(info: StreamInfo) {
    this.#info = info;
  }

  readonly addFrame = (frame: Frame): void => {
    const [elapsedBefore = 0] = this.#stretches;
    if (frame.timestamp !== undefined && this.#stretches.length === 1)
      this.#start ??= frame.timestamp - elapsedBefore - (this.#info.playlist?.origin ?? 0);
    this.#blockSeconds ||= frame.duration / frame.blockCount;
    this.#lengthen(frame, frame.duration);
  };

  addOther(item: Exclude<Item, Frame>): void {
    if (item.kind === 'event' && item.code === 'discontinuity') this.#stretches.push(0);
    this.#lengthen(item, 0);
  }

  /** From now on the report says how this rendition departs from the other, which has this track number. */
  holdAgainst(other: Alignment, track: number): void {
    const slack = Math.max(SLACK_SECONDS, SLACK_BLOCKS * Math.max(this.#blockSeconds, other.#blockSeconds));
    const [own, others] = [this.#stretches, other.#stretches];
    const lag = this.#start === undefined || other.#start === undefined ? 0 : elapsed(other.#start, this.#start);
    const apart = (what: string, seconds: number): string[] =>
      Math.abs(seconds) > slack
        ? [`${what} ${Math.abs(seconds).toFixed(2)} s ${seconds > 0 ? 'later' : 'earlier'} than track ${track}`]
        : [];
    // Each stretch is judged by itself, so that the rounding to whole blocks does not add up.
    const ends = own.flatMap((seconds, at) =>
      apart(
        at === own.length - 1 ? 'ends' : `has discontinuity ${at + 1}`,
        seconds - (others[at] ?? 0) + (at === 0 ? lag : 0),
      ),
    );
    const breaks = `has ${count(own.length - 1, 'discontinuity', 'discontinuities')} where track ${track} has ${others.length - 1}`;
    const faults = [...apart('starts', lag), ...(own.length === others.length ? ends.slice(0, 1) : [breaks])];
    this.#fault = faults.length > 0 ? `it ${list(faults, 'and')}` : undefined;
  }

  report({ tallies }: Draft, { bytes }: StreamInfo): void {
    if (this.#fault) tallies.set('misaligned-renditions', tallyOfWhole(bytes, { detail: this.#fault }));
  }

  #lengthen({ isRepeat, missing }: Item, seconds: number): void {
    if (!isRepeat) this.#stretches.push((this.#stretches.pop() ?? 0) + seconds + (missing?.seconds ?? 0));
  }
}
