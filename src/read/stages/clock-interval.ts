// This file says what the clock's verdict means for the items between two timestamps.

import { type EventItem, type Frame, hasProblem, type Item } from '../../items/item.js';
import { addEvidence, isExact, type LossEvidence } from '../../items/loss.js';
import { isHole } from '../../items/transport-event.js';
import { count } from '../../text/words.js';
import type { StepVerdict } from './clock-steps.js';

/** A longer jump is taken for the start of another recording. */
const MAX_LOSS_SECONDS = 3600;

/** An interval ends with a frame that has a timestamp, and begins after the last such frame. */
export interface Interval {
  /** These are the items that have not been handed on. They include every fault, and end with `frame`. */
  items: Item[];
  frame: Frame;
  step: number;
  /** The frames since the last timestamp last this long. */
  seconds: number;
  frameSeconds: number;
  hasFault: boolean;
}

/** Says whether audio may be missing at an item that has no exact count yet. */
export function isFault(item: Item): boolean {
  if (item.isRepeat || item.evidence?.some(isExact)) return false;
  if (item.kind === 'frame') return hasProblem(item, 'damaged-frame');
  if (item.kind === 'gap') return item.code !== 'config-frame';
  return item.kind === 'event' && (isHole(item.code) || item.code === 'junk');
}

/** Says whether there is more to show for a loss than a counter, which a muxer may just have started again. */
export function hasLoss({ items }: Interval): boolean {
  return items.some((item) => isFault(item) && !isCounterSkip(item));
}

/** Returns the interval's items, with the frames that the clock finds missing and an event for any other jump. */
export function settled(interval: Interval, verdict: StepVerdict): Item[] {
  const { items, frame, step, frameSeconds } = interval;
  if (verdict === 'unsteady') return items;
  const withoutSkips = hasLoss(interval) ? items : items.filter((item) => !isCounterSkip(item));
  if (verdict === 'runs-on') {
    if (Math.abs(step) < frameSeconds / 2) shareOut(withoutSkips, 0, frameSeconds);
    return withoutSkips;
  }
  const isLoss = step > 0 && step <= MAX_LOSS_SECONDS && frame.continuity !== 'flagged';
  if (!isLoss) return withoutSkips.toSpliced(-1, 0, jumpEvent(interval));
  const frames = Math.round(step / frameSeconds);
  if (hasHole(interval)) {
    shareOut(items, frames, frameSeconds);
    return items;
  }
  return items.toSpliced(-1, 0, jumpEvent(interval, counted(frames, frameSeconds)));
}

/**
 * Returns the excursion that the intervals start with, as one interval in which only the time that no frame covers is lost.
 * In an excursion the clock leaps ahead, goes back to the time that it passed over, and leaps on to where it had got to, as
 * where stretches of a file have changed places. If the intervals are the `last`, that leap may be beyond the end. A clock that
 * only comes back from its leap had wrong timestamps in between.
 */
export function excursionIn(
  intervals: readonly Interval[],
  last: boolean,
): { length: number; interval: Interval } | undefined {
  /** The clock has been `ahead` beyond where it is now, and is `net` beyond where the frames so far would have it. */
  let [ahead, net, played, hasGoneBack] = [0, 0, 0, false];
  let comesBack: { length: number; interval: Interval } | undefined;
  for (const [at, { step, seconds, frameSeconds, frame }] of intervals.entries()) {
    [ahead, net, played] = [Math.max(0, ahead - step - seconds), net + step, played + seconds];
    // A clock that goes back to before the leap is that of another recording.
    if (frame.continuity === 'flagged' || net + played < -frameSeconds) break;
    const returns = step > frameSeconds / 2 && hasGoneBack && ahead === 0;
    const endsBehind =
      last && at === intervals.length - 1 && net < -frameSeconds / 2 && net + ahead > -frameSeconds / 2;
    if (returns || endsBehind)
      return { length: at + 1, interval: joined(intervals.slice(0, at + 1), net + ahead, played) };
    // Jitter shortens a step, and only frames that are out of order put a timestamp before the last.
    hasGoneBack ||= step + seconds < 0;
    if (hasGoneBack && net > -frameSeconds / 2 && net < (intervals[0] as Interval).step / 2)
      comesBack ??= { length: at + 1, interval: joined(intervals.slice(0, at + 1), net, played) };
  }
  // One wrong timestamp is taken back by its neighbour, which needs no word.
  return comesBack && comesBack.length > 2 ? comesBack : undefined;
}

function joined(excursion: readonly Interval[], step: number, seconds: number): Interval {
  const [first, last] = [excursion[0] as Interval, excursion.at(-1) as Interval];
  const event = {
    ...jumpEvent(first),
    detail: 'the frames or their timestamps are out of order from here on, for a while',
  };
  const items = [...first.items.toSpliced(-1, 0, event), ...excursion.slice(1).flatMap((later) => later.items)];
  return { ...last, items, step, seconds, hasFault: true };
}

/** Gives each place its cut frames, and of the other missing frames a share that goes by its junk. */
function shareOut(items: readonly Item[], frames: number, frameSeconds: number): void {
  const faults = items.filter(isHolePlace);
  const places = new Map<number, { first: Item; cut: number; weight: number }>();
  for (const item of faults) {
    const place = places.get(item.index) ?? { first: item, cut: 0, weight: 1 };
    if (item.kind === 'gap' && item.code === 'truncated-frame') place.cut++;
    else place.weight += item.length;
    places.set(item.index, place);
  }
  let [rest, weightLeft] = [frames, 0];
  for (const { cut, weight } of places.values()) [rest, weightLeft] = [rest - cut, weightLeft + weight];
  // A clock that misses even the frames that are seen to be cut was set after the loss.
  if (rest < 0) return;
  for (const item of faults) if (item !== places.get(item.index)?.first) addEvidence(item, counted(0, frameSeconds));
  for (const { first, cut, weight } of places.values()) {
    const share = Math.round((rest * weight) / weightLeft);
    addEvidence(first, counted(cut + share, frameSeconds));
    [rest, weightLeft] = [rest - share, weightLeft - weight];
  }
}

function counted(frames: number, frameSeconds: number): LossEvidence & { frames: number } {
  return { basis: 'clock', frames, seconds: frames * frameSeconds };
}

/** Says whether bytes are lost in the interval, so that its step tells nothing of how steady the clock is. */
export function hasHole({ items }: Interval): boolean {
  return items.some(isHolePlace);
}

function isHolePlace(item: Item): boolean {
  return item.kind !== 'frame' && isFault(item);
}

function isCounterSkip(item: Item): boolean {
  return item.kind === 'event' && item.code === 'lost-packets';
}

function jumpEvent({ frame, step }: Interval, loss?: ReturnType<typeof counted>): EventItem {
  const { index, offset, time, continuity, packet } = frame;
  const jump = `${Math.abs(step).toFixed(3)} s ${step > 0 ? 'ahead' : 'back'}`;
  const detail = loss
    ? `${jump}, which is ${count(loss.frames, 'frame')}`
    : `${jump}, ${continuity === 'flagged' ? 'flagged as a discontinuity' : 'as where recordings were joined'}`;
  return {
    kind: 'event',
    code: 'timestamp-gap',
    detail,
    index,
    offset,
    length: 0,
    time,
    ...(packet && { packet }),
    ...(loss && { evidence: [loss] }),
  };
}
