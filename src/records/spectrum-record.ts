// A spectrum record is one channel of one block, as `dump --spectrum` prints it. Its keys are a public contract.
import type { ElementName } from '../aac/block.js';
import { frameSpectra } from '../aac/spectrum/block-spectrum.js';
import type { BlockSpectrum } from '../aac/spectrum/spectrum.js';
import { WINDOW_SEQUENCES } from '../aac/syntax/ics-info.js';
import { type FrameContent, walksCleanly } from '../items/item.js';
import { rounded } from '../text/numbers.js';

/** Levels are in dBFS, and null stands for silence. */
export interface SpectrumRecord {
  block: number;
  channel: number;
  element: ElementName;
  speaker?: string;
  windowSequence: string;
  level: number | null;
  /** Band i reaches from edge i to edge i + 1, in Hz. */
  edges: number[];
  levels: (number | null)[];
  /** This is there if the block has SBR data, and is null until an SBR header has come. */
  sbrCrossover?: number | null;
  approximate?: true;
}

const DECIMALS = 1;

/** Returns null if the payload is not read or is damaged, since a walk that went astray gives levels of no sound. */
export function spectrumRecords(frame: FrameContent): SpectrumRecord[] | null {
  if (!walksCleanly(frame)) return null;
  return frameSpectra(frame).flatMap((spectrum, block) => (spectrum ? channelRecords(spectrum, block) : []));
}

function channelRecords(spectrum: BlockSpectrum, block: number): SpectrumRecord[] {
  return spectrum.channels.map(({ element, speaker, coded, level, bands }, channel) => ({
    block,
    channel,
    element,
    ...(speaker && { speaker }),
    windowSequence: WINDOW_SEQUENCES[coded.info.windowSequence] ?? '',
    level: levelOrNull(level),
    edges: [0, ...bands.map(({ high }) => rounded(high, DECIMALS))],
    levels: bands.map((band) => levelOrNull(band.level)),
    ...(spectrum.block.sbr && { sbrCrossover: spectrum.sbrCrossover ?? null }),
    ...(spectrum.isApproximate && { approximate: true }),
  }));
}

function levelOrNull(level: number): number | null {
  return Number.isFinite(level) ? rounded(level, DECIMALS) : null;
}
