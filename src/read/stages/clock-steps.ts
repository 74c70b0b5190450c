// A step is the time between two timestamps less that of the audio between them. It is 0 on a perfect clock, and real
// clocks round, jitter and drift. This file tells those from a jump, by the steps around.

/** MPEG's clock has 33 bits at 90 kHz, and so starts again after 26.5 hours. */
const WRAP_SECONDS = 2 ** 33 / 90_000;
/** Two timestamps that were rounded to milliseconds are off by no more than this. */
const ROUNDING_SECONDS = 0.0015;
/** Muxers leave smaller steps than this where they join clips or correct a drift. */
const SLOPPY_SECONDS = 0.1;
/** A jump is at least this many times the usual step. */
const JITTER_FACTOR = 4;
/** A clock that gains or loses less than this share of the time only drifts. */
const MAX_DRIFT = 0.01;
/** Fewer steps than this on one side of a jump say nothing about that side. */
const MIN_SIDE_STEPS = 3;

export interface Surroundings {
  /** These steps come before the one that is judged, with the nearest first. */
  before: readonly number[];
  after: readonly number[];
  frameSeconds: number;
  /** The audio between the two timestamps lasts this long. */
  seconds: number;
  /** Bytes are known to be lost or damaged here, so a small jump needs no other proof. */
  hasLoss: boolean;
}

/** The clock `jumps`, `runs-on` with the audio, or is too `unsteady` to say. */
export type StepVerdict = 'jumps' | 'runs-on' | 'unsteady';

/** Returns the time from one timestamp to another, by the shorter way around the clock. */
export function elapsed(from: number, to: number): number {
  return to - from - WRAP_SECONDS * Math.round((to - from) / WRAP_SECONDS);
}

export function judgeStep(step: number, surroundings: Surroundings): StepVerdict {
  const { before, after, frameSeconds, seconds, hasLoss } = surroundings;
  const maxDrift = Math.max(frameSeconds / 4, seconds * MAX_DRIFT);
  const sides = [[...before, ...after], ...[before, after].filter(({ length }) => length >= MIN_SIDE_STEPS)];
  // A clock that is off at every step has a wrong timescale, or tells when bursts of frames arrived.
  if (sides.some((steps) => Math.abs(typical(steps)) > maxDrift && isOneSided(steps))) return 'unsteady';
  const jitter = Math.max(...sides.map((steps) => typical(steps.map(Math.abs))));
  const lasting = Math.abs(step) - takenBack(step, before) - takenBack(step, after);
  const standsOut = lasting > frameSeconds / 2 && Math.abs(step) > JITTER_FACTOR * jitter;
  const offGrid = Math.abs(step - frameSeconds * Math.round(step / frameSeconds));
  const isWholeFrames = Math.max(offGrid, jitter) <= ROUNDING_SECONDS;
  const showsLoss = step > 0 && (hasLoss || isWholeFrames);
  if (standsOut && (showsLoss || lasting >= SLOPPY_SECONDS)) return 'jumps';
  return jitter < frameSeconds / 2 && Math.abs(step) < SLOPPY_SECONDS ? 'runs-on' : 'unsteady';
}

/** Says whether a step ahead is too great for jitter, whatever later steps may take back. */
export function isLeap(step: number, { before, after, frameSeconds, hasLoss }: Surroundings): boolean {
  const jitter = typical([...before, ...after].map(Math.abs));
  return step > Math.max(JITTER_FACTOR * jitter, hasLoss ? frameSeconds / 2 : SLOPPY_SECONDS);
}

/** Returns the median, and of two in the middle the one nearer to 0. */
function typical(steps: readonly number[]): number {
  const sorted = steps.toSorted((a, b) => a - b);
  const [low = 0, high = 0] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return Math.abs(low) < Math.abs(high) ? low : high;
}

/** Jitter goes both ways, while at least three in four steps of a wrong clock go the same way. */
function isOneSided(steps: readonly number[]): boolean {
  const forward = steps.filter((step) => step > 0).length;
  return 4 * Math.min(forward, steps.length - forward) <= steps.length;
}

/** Returns how much of a step its neighbours undo, as they do where one timestamp is wrong or late. */
function takenBack(step: number, neighbours: readonly number[]): number {
  let [sum, most] = [0, 0];
  for (const neighbour of neighbours) {
    // A far greater step is a jump of its own.
    if (Math.abs(neighbour) > 2 * Math.abs(step) + SLOPPY_SECONDS) break;
    sum -= Math.sign(step) * neighbour;
    most = Math.max(most, sum);
  }
  return most;
}
