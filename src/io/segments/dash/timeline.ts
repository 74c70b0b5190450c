// This file says when the segments of one representation play. They stay in runs until those that are wanted are known,
// since a few words can stand for a billion of them.

import { type ListedSegment, MAX_SEGMENT_SECONDS, positive, USUAL_TARGET_SECONDS } from '../listing.js';
import { addressingOf, startNumberOf } from './addressing.js';
import { attributeOf, brokenMpd, childrenOf, inherited, integerOf, type Levels } from './elements.js';
import type { Period } from './representations.js';

/** A run is a series of segments of one length. */
export interface SegmentRun {
  /** The first starts at this time of the presentation. Both are in seconds. */
  start: number;
  seconds: number;
  /** This is infinite where the run goes on for as long as the stream does. */
  count: number;
  /** The manifest counts the segments itself. Otherwise the clock or the period's end does. */
  isCounted: boolean;
  /** This is the $Number$ of the first. */
  number: number;
  segmentAt(at: number): ListedSegment;
}

/** This is an S element, or what stands for one. Its times are in ticks. */
interface Step {
  time: bigint;
  ticks: bigint;
  count: number;
  isCounted: boolean;
}

/** A period's length is often rounded, so it may call for a last segment of up to this many seconds that was never made. */
const ROUNDING_SECONDS = 0.1;
/** A count that is this little above a whole number is that number, but for the error of its arithmetic. */
const EPSILON = 1e-6;

/** Returns the timestamp of the segments at which their period starts, in seconds. */
export function originOf(levels: Levels): number {
  const { offset, scale } = clockOf(addressingOf(levels).elements);
  return Number(offset) / scale;
}

function clockOf(elements: Levels): { offset: bigint; scale: number } {
  return {
    offset: integerOf(elements, 'presentationTimeOffset') ?? 0n,
    scale: positive(attributeOf(elements, 'timescale')) ?? 1,
  };
}

export function runsOf(levels: Levels, period: Period): SegmentRun[] {
  const { elements, init, count, isWholeFile, partAt } = addressingOf(levels);
  const { offset, scale } = clockOf(elements);
  const [timeline] = inherited(elements, 'SegmentTimeline');
  const ticks = integerOf(elements, 'duration') ?? 0n;
  const firstNumber = Number(startNumberOf(elements));
  if (isWholeFile || (!timeline && ticks <= 0n)) {
    const files = Number.isFinite(count) ? count : 1;
    return [evenRun(period, files, (at) => ({ ...partAt(at, offset), init }))];
  }

  const startOf = (time: bigint): number => period.start + Number(time - offset) / scale;
  const countUpTo = (end: number, time: bigint, length: bigint): number =>
    Math.max(0, Math.ceil(((end - startOf(time)) * scale) / Number(length) - EPSILON));
  const stepsOfTimeline = (entries: Levels): Step[] => {
    let next = 0n;
    return entries.map((entry, at) => {
      const [time = next, length = 0n, repeats = 0n] = ['t', 'd', 'r'].map((name) => integerOf([entry], name));
      if (length <= 0n) throw brokenMpd('has a segment without a length in its timeline');
      const until = integerOf(entries.slice(at + 1, at + 2), 't');
      const end = until === undefined ? period.end : startOf(until);
      const made = repeats >= 0n ? Number(repeats) + 1 : countUpTo(end, time, length);
      next = Number.isFinite(made) ? time + BigInt(made) * length : time;
      return { time, ticks: length, count: made, isCounted: repeats >= 0n || until !== undefined };
    });
  };
  const isList = Number.isFinite(count);
  const lastNumber = Number(integerOf(elements, 'endNumber') ?? Number.POSITIVE_INFINITY);
  const steps = timeline
    ? stepsOfTimeline(childrenOf(timeline, 'S'))
    : [{ time: offset, ticks, count: isList ? count : countUpTo(period.end, offset, ticks), isCounted: isList }];

  let taken = 0;
  return steps.map((step, stepIndex) => {
    const [first, start, seconds] = [taken, startOf(step.time), Number(step.ticks) / scale];
    // A list is read to its end, even where its timeline stops short.
    const wanted = isList && stepIndex === steps.length - 1 ? count : step.count;
    const length = Math.max(0, Math.min(wanted, count - first, lastNumber - firstNumber + 1 - first)) || 0;
    taken += length;
    const segmentAt = (at: number): ListedSegment => {
      const left = period.end - (start + at * seconds);
      const isLast = at === length - 1 && !(timeline && step.isCounted);
      return {
        ...partAt(first + at, step.time + BigInt(at) * step.ticks),
        init,
        seconds: Math.min(isLast && left > 0 ? left : seconds, seconds, MAX_SEGMENT_SECONDS),
        stated: isLast ? undefined : { seconds, source: timeline ? 'S@d' : '@duration' },
        isDiscontinuous: false,
        isOptional: isLast && !step.isCounted && first + at > 0 && left <= ROUNDING_SECONDS,
      };
    };
    return { start, seconds, count: length, isCounted: step.isCounted, number: firstNumber + first, segmentAt };
  });
}

/** Returns a run of segments whose lengths are not given, and which therefore share their period evenly. */
export function evenRun(
  { start, end }: Period,
  count: number,
  partAt: (at: number) => Omit<ListedSegment, 'seconds' | 'isDiscontinuous'>,
): SegmentRun {
  const seconds = positive((end - start) / count) ?? USUAL_TARGET_SECONDS;
  const segmentAt = (at: number): ListedSegment => ({ ...partAt(at), seconds, isDiscontinuous: false });
  return { start, seconds, count, isCounted: true, number: 1, segmentAt };
}
