// These types hold a block's spectrum: what a decoder has just before its inverse MDCT. Frequencies are in Hz. Levels
// are in dBFS, where a full-scale sine has 0 and silence has -Infinity. Bits count from the frame's first bit.
import type { Block, ElementName } from '../block.js';
import type { BitRange, CodedChannel } from '../syntax/coded-channel.js';

export type BandTool = 'mid/side' | 'intensity' | 'noise';

/** A band is one scale factor band, taken over all windows of the block. */
export interface Band {
  low: number;
  high: number;
  level: number;
  /** Where groups of short windows differ, this is their highest codebook. From `max_sfb` on it is undefined. */
  codebook: number | undefined;
  /** Mid/side is marked in both channels of a pair, and intensity in the second, which takes its lines from the first. */
  tool: BandTool | undefined;
  /** Each list has a range for each window group in which the band has such bits. */
  scaleFactorBits: BitRange[];
  spectralBits: BitRange[];
}

export interface ChannelSpectrum {
  element: ElementName;
  /** This is a name such as "front-left", if the block or its configuration gives the layout. */
  speaker: string | undefined;
  /** These are the values as coded, with `globalGainBit` and, in `info`, the window sequence. */
  coded: CodedChannel;
  /**
   * These are the lines of one window after another. The squares of a window's lines add up to its power, where a
   * full-scale sine has 1.
   */
  lines: Float64Array;
  /** This is the power of each line of a window, as a mean over the windows. */
  powers: Float64Array;
  /** The lines and the bands reach from 0 to this frequency, which is half the core's rate. */
  nyquist: number;
  bands: Band[];
  level: number;
  /** No line above this frequency holds anything. It is 0 in a silent channel. */
  lowPass: number;
}

export interface BlockSpectrum {
  block: Block;
  /** These are the core's channels in coded order, without coupling channels. */
  channels: ChannelSpectrum[];
  /** Each `global_gain` of the block starts at one of these bits, those of coupling channels included. */
  globalGainBits: number[];
  /** SBR takes over here, and what it adds is not in the spectrum. This is undefined until an SBR header has come. */
  sbrCrossover: number | undefined;
  /** The block uses prediction, gain control or coupling channels, which are not applied. */
  isApproximate: boolean;
}
