// These rules say how much audio a hole stands for, where no index and no timestamp counts it.

import type { EventItem, Gap } from '../../items/item.js';
import type { LossEvidence } from '../../items/loss.js';

/** A hole is all that lies between two frames, or between two groups of frames. */
export interface Hole {
  items: (Gap | EventItem)[];
  /** The frame before it is damaged, or cannot be checked, so the hole began inside that frame. */
  followsDamage: boolean;
}

/** A typical frame, or group of frames, from around a hole measures it. */
export interface TypicalFrame {
  bytes: number;
  frames: number;
}

/** Less junk than this after a damaged frame is more likely that frame's own end, pushed out by inserted bytes. */
const MIN_REMNANT_BYTES = 16;
/** A dropout leaves the end of one frame behind as junk, and hardly any frame is this many times the mean length. */
const MAX_REMNANT_FRAMES = 2;

/** Returns the runs of junk that lie where audio was. Other junk was inserted, and stands for nothing. */
function overwrittenIn({ items, followsDamage }: Hole): Gap[] {
  const gaps = items.filter((item) => item.kind === 'gap');
  return gaps.filter(({ code, startsWith, causedBy }, at) => {
    const beginsInFrame = at === 0 ? followsDamage : gaps[at - 1]?.code === 'truncated-frame';
    return code === 'junk' && (beginsInFrame || startsWith !== undefined || causedBy !== undefined);
  });
}

const lengthOf = (gaps: readonly Gap[]): number => gaps.reduce((sum, { length }) => sum + length, 0);

function lostBytesOf({ items }: Hole): number {
  return items.flatMap(({ evidence = [] }) => evidence).reduce((sum, { bytes = 0 }) => sum + bytes, 0);
}

/** Returns the number of bytes that only the mean length of a frame can turn into time. */
export function bytesToMeasure(hole: Hole): number {
  return lengthOf(overwrittenIn(hole)) + lostBytesOf(hole);
}

/** Says whether the hole is zeros that begin just where an intact frame ends, as a writer's padding does. */
export function mayBePadding({ items: [first], followsDamage }: Hole): boolean {
  return !followsDamage && first?.kind === 'gap' && first.code === 'junk' && first.startsWith === 'zeros';
}

/** Returns what the hole's bytes, and those that a counter misses, show to be lost. */
export function estimateHole(hole: Hole, typical: TypicalFrame): LossEvidence {
  const cut = hole.items.filter((item): item is Gap => item.code === 'truncated-frame');
  const junk = overwrittenIn(hole);
  const [junkBytes, lostBytes] = [lengthOf(junk), lostBytesOf(hole)];
  const framesIn = (bytes: number): number => Math.round(bytes / typical.bytes);

  // Lost packets held the rest of the frames that they cut.
  const byBytes = lostBytes ? framesIn(lengthOf(cut) + junkBytes + lostBytes) : cut.length + framesIn(junkBytes);
  const hasRemnant = junkBytes >= MIN_REMNANT_BYTES && !mayBePadding(hole);
  const startsWithFrame = junk.some(({ startsWith }) => startsWith === 'frame');
  const lostWholePackets = lostBytes > 0 && !hole.followsDamage;
  const count = Math.max(byBytes, cut.length, Number(hasRemnant || startsWithFrame || lostWholePackets));

  const isOverwritten = junk.some(({ startsWith }) => startsWith === 'zeros') || byBytes > MAX_REMNANT_FRAMES;
  const lowerBound = cut.length > 0 || lostBytes > 0 || !isOverwritten;
  return { basis: lostBytes > junkBytes ? 'counter' : 'bytes', frames: count * typical.frames, lowerBound };
}
