// This file undoes one flipped bit where no CRC says which it is. Dozens of flips make such a frame parse, so the one is
// chosen whose spectrum is most like its neighbours'. The result is often not the true frame, but nearly always close.
import type { Block } from '../../aac/block.js';
import { channelElementsOf } from '../../aac/silence.js';
import { frameSpectra } from '../../aac/spectrum/block-spectrum.js';
import { levelBetween } from '../../aac/spectrum/levels.js';
import type { ChannelSpectrum } from '../../aac/spectrum/spectrum.js';
import { copyOf, flipBit } from '../../bits/bytes.js';
import { type FrameContent, isHabitCode, walksCleanly } from '../../items/item.js';
import { parseFrame } from '../../read/syntax.js';

/** These two are the budget of one frame: how many bytes its tries may walk, and how many spectra are compared. */
const MAX_WALKED_BYTES = 1_500_000;
const MAX_CANDIDATES = 64;

/** The bands are parts of the core's range, and widen with frequency as hearing does. */
const BAND_EDGES = [0, 1, 2, 3, 5, 7, 10, 13, 17, 22, 28, 36, 46, 58, 73, 92, 116, 146, 184, 232, 292, 368, 512];
const FLOOR_DBFS = -80;
/** A band is a burst if it can be heard, and stands this far over both neighbours'. */
const AUDIBLE_DBFS = -70;
const BURST_DB = 12;

/** These are indexed by `window_sequence`, and say whether a window begins or ends with the slope of a short one. */
const STARTS_SHORT = [false, false, true, true];
const ENDS_SHORT = [false, true, true, false];

export interface Estimate {
  bytes: Uint8Array;
  /** This bit of the frame was flipped. */
  bit: number;
}

/** A sound is what is compared of a block. `levels` has the bands of one channel after another. */
interface Sound {
  layout: string;
  windows: number[];
  levels: number[];
}

/** Returns the frame with one bit flipped, or undefined if no flip gives one that is safe to play. */
export function estimateFrame(
  frame: FrameContent,
  previous: FrameContent | undefined,
  next: FrameContent | undefined,
): Estimate | undefined {
  const broken = frame.blocks?.at(-1);
  if (!broken) return undefined;
  const at = (frame.blocks?.length ?? 0) - 1;
  const before = at > 0 ? soundOf(frame, at - 1) : previous && soundOf(previous, -1);
  const after = at + 1 < frame.blockCount || !next || !walksCleanly(next) ? undefined : soundOf(next, 0);
  const neighbours = [before, after].filter((sound) => sound !== undefined);
  if (neighbours.length === 0) return undefined;

  let best: (Estimate & { distance: number }) | undefined;
  let compared = 0;
  for (const { candidate, bit } of parsingFlips(frame, broken)) {
    const sound = soundOf(candidate, at);
    if (sound && fitsBetween(sound, before, after) && !hasBurst(sound, neighbours)) {
      const distance = distanceOf(sound, neighbours);
      if (!best || distance < best.distance) best = { bytes: copyOf(candidate.bytes), bit, distance };
    }
    if (++compared === MAX_CANDIDATES) break;
  }
  return best;
}

/**
 * Yields each flip after which the frame has no problem but its stream's habits. The flipped bit lies before the place where
 * parsing stops, and usually near it, so the search goes backwards from there. A candidate's bytes are valid until the
 * next one.
 */
function* parsingFlips(frame: FrameContent, broken: Block): Generator<{ candidate: FrameContent; bit: number }> {
  const bytes = copyOf(frame.bytes);
  const last = Math.min(broken.end, 8 * bytes.length) - 1;
  const first = Math.max(broken.start, last - Math.floor(MAX_WALKED_BYTES / bytes.length));
  for (let bit = last; bit >= first; bit--) {
    flipBit(bytes, bit);
    const candidate = parseFrame(bytes, frame.context);
    if (candidate.problems.every(({ code }) => isHabitCode(code))) yield { candidate, bit };
    flipBit(bytes, bit);
  }
}

function soundOf(frame: FrameContent, index: number): Sound | undefined {
  const spectrum = frameSpectra({ ...frame, blocks: frame.blocks?.slice(index).slice(0, 1) })[0];
  if (!spectrum) return undefined;
  const { block, channels } = spectrum;
  return {
    layout: JSON.stringify([channelElementsOf(frame.bytes, block), block.sbr?.length]),
    windows: channels.map(({ coded }) => coded.info.windowSequence),
    levels: channels.flatMap(bandLevels),
  };
}

function bandLevels(channel: ChannelSpectrum): number[] {
  const hertz = (edge: number): number => ((BAND_EDGES[edge] ?? 0) / (BAND_EDGES.at(-1) ?? 1)) * channel.nyquist;
  return BAND_EDGES.slice(1).map((_, band) =>
    Math.max(FLOOR_DBFS, levelBetween(channel, hertz(band), hertz(band + 1))),
  );
}

function fitsBetween(sound: Sound, before: Sound | undefined, after: Sound | undefined): boolean {
  return (!before || follows(before, sound)) && (!after || follows(sound, after));
}

function follows(first: Sound, second: Sound): boolean {
  return (
    first.layout === second.layout &&
    first.windows.every((window, channel) => ENDS_SHORT[window] === STARTS_SHORT[second.windows[channel] ?? 0])
  );
}

function hasBurst({ levels }: Sound, neighbours: readonly Sound[]): boolean {
  return levels.some(
    (level, band) => level > AUDIBLE_DBFS && neighbours.every((other) => level > (other.levels[band] ?? 0) + BURST_DB),
  );
}

/** Returns the sum of squared differences from the mean of the neighbours' levels. */
function distanceOf({ levels }: Sound, neighbours: readonly Sound[]): number {
  const meanAt = (band: number): number =>
    neighbours.reduce((sum, other) => sum + (other.levels[band] ?? 0), 0) / neighbours.length;
  return levels.reduce((sum, level, band) => sum + (level - meanAt(band)) ** 2, 0);
}
