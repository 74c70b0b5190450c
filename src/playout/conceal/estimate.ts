// This file undoes one flipped bit where no CRC says which it is. Dozens of flips make such a frame parse, so the one is
// chosen whose spectrum is most like its neighbours'. The result is often not the true frame, but nearly always close.

import type { Block, Element } from '../../aac/block.js';
import { endsExactly } from '../../aac/config/infer-object-type.js';
import { type ChannelElement, channelElementsOf } from '../../aac/silence.js';
import { frameSpectra } from '../../aac/spectrum/block-spectrum.js';
import { levelBetween } from '../../aac/spectrum/levels.js';
import type { ChannelSpectrum } from '../../aac/spectrum/spectrum.js';
import { NOISE_HCB } from '../../aac/syntax/section-data.js';
import { copyOf, flipBit } from '../../bits/bytes.js';
import { isConfigCode } from '../../framings/config-claims.js';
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
/** A fill element's id and counts take up to this many bits. */
const FILL_HEADER_BITS = 15;
/** Decoders clip a noise energy or an intensity position that lies further from 0. */
const MAX_NOISE_OR_POSITION = 100;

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
  elements: ChannelElement[];
  sbrPayloads: number;
  windows: number[];
  levels: number[];
  /** The block holds no value that parses, but that decoders object to. */
  isPlausible: boolean;
  /** SBR data starts here. Garbled SBR data often parses, so a flip that only mends what follows it proves nothing. */
  trustedEnd: number;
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
  for (const { candidate, bit } of parsingFlips(frame, broken.start, searchEnd(broken, neighbours))) {
    const sound = soundOf(candidate, at);
    if (
      sound?.isPlausible &&
      bit < sound.trustedEnd &&
      fitsBetween(sound, before, after) &&
      !hasBurst(sound, neighbours)
    ) {
      const distance = distanceOf(sound, neighbours);
      if (!best || distance < best.distance) best = { bytes: copyOf(candidate.bytes), bit, distance };
    }
    if (++compared === MAX_CANDIDATES) break;
  }
  return best;
}

/** The flipped bit lies before the place where parsing stops, and before the first channel that does not belong. */
function searchEnd(broken: Block, [neighbour]: readonly Sound[]): number {
  return (
    channelsOf(broken).find(({ name }, at) => name !== neighbour?.elements[at]?.name)?.start ??
    broken.audioEnd ??
    broken.end
  );
}

function channelsOf({ elements }: Block): Element[] {
  return elements.filter(({ name }) => name === 'SCE' || name === 'CPE' || name === 'LFE');
}

/**
 * Yields each flip after which the frame has no problem but its stream's habits. The flipped bit is usually near the
 * end, so the search goes backwards from there. A candidate's bytes are valid until the next one.
 */
function* parsingFlips(
  frame: FrameContent,
  start: number,
  end: number,
): Generator<{ candidate: FrameContent; bit: number }> {
  const bytes = copyOf(frame.bytes);
  const last = Math.min(end, 8 * bytes.length) - 1;
  const first = Math.max(start, last - Math.floor(MAX_WALKED_BYTES / bytes.length));
  for (let bit = last; bit >= first; bit--) {
    flipBit(bytes, bit);
    const candidate = parseFrame(bytes, frame.context);
    if (candidate.problems.every(({ code }) => isHabitCode(code) || isConfigCode(code)) && hasKnownEnd(candidate))
      yield { candidate, bit };
    flipBit(bytes, bit);
  }
}

/** In the low-delay family a walk that ends early often finds a payload to take the rest, so that must be a known one. */
function hasKnownEnd({ bytes, config, context, blocks = [] }: FrameContent): boolean {
  const hasOpaqueEnd = config.ldSurround !== undefined || Boolean(context.habits?.length);
  return hasOpaqueEnd || blocks.every((block) => endsExactly(bytes, block));
}

function soundOf(frame: FrameContent, index: number): Sound | undefined {
  const spectrum = frameSpectra({ ...frame, blocks: frame.blocks?.slice(index).slice(0, 1) })[0];
  if (!spectrum) return undefined;
  const { block, channels } = spectrum;
  return {
    elements: channelElementsOf(frame.bytes, block),
    sbrPayloads: block.sbr?.length ?? 0,
    windows: channels.map(({ coded }) => coded.info.windowSequence),
    levels: channels.flatMap(bandLevels),
    trustedEnd: block.sbr ? (channelsOf(block).at(-1)?.end ?? 0) + FILL_HEADER_BITS : block.end,
    isPlausible: channels.every(hasPlausibleValues),
  };
}

function hasPlausibleValues({ coded: { info, pulses, bands } }: ChannelSpectrum): boolean {
  const codedLines = info.edges[info.maxSfb] ?? 0;
  return (
    pulses.every(({ line }) => line < codedLines) &&
    bands.every(({ codebook, scaleFactor }) => codebook < NOISE_HCB || Math.abs(scaleFactor) <= MAX_NOISE_OR_POSITION)
  );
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
    JSON.stringify(first.elements) === JSON.stringify(second.elements) &&
    first.sbrPayloads === second.sbrPayloads &&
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
