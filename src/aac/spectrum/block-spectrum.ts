// This file walks a block for its values, and takes them through the decoder's tools in the standard's order.
import { BitReader } from '../../bits/bit-reader.js';
import { speakersOfAudio } from '../audio-properties.js';
import type { Block, ElementName } from '../block.js';
import { type AudioConfig, isWalkable } from '../config.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { rawDataBlock } from '../syntax/raw-data-block.js';
import { isIntensity, NOISE_HCB } from '../syntax/section-data.js';
import { levelOfLines, linePowers } from './levels.js';
import { scaledLines } from './scaling.js';
import type { Band, BlockSpectrum, ChannelSpectrum } from './spectrum.js';
import { isMidSide, type ScaledChannel, undoJointStereo } from './stereo.js';
import { applyTns } from './tns.js';

/** These are the parts of a frame that its spectrum depends on. */
interface WalkedFrame {
  bytes: Uint8Array;
  config: AudioConfig;
  blocks: readonly Block[] | undefined;
}

interface OutputChannel extends ScaledChannel {
  element: ElementName;
  /** This has a flag for each coded band of a pair. */
  midSide?: readonly boolean[];
}

const CHANNEL_STREAMS: Partial<Record<ElementName, number>> = { SCE: 1, CPE: 2, CCE: 1, LFE: 1 };

/** Returns a spectrum for each block that was walked, and undefined in the place of one whose walk breaks. */
export function frameSpectra({ bytes, config, blocks = [] }: WalkedFrame): (BlockSpectrum | undefined)[] {
  return blocks.map((block) => (block.fault ? undefined : blockSpectrum(bytes, config, block)));
}

/** Returns the spectrum of a block by walking it again, or undefined if it cannot be walked. */
function blockSpectrum(
  bytes: Uint8Array,
  config: AudioConfig,
  { start, end, sbrHeaders }: Block,
): BlockSpectrum | undefined {
  if (!isWalkable(config)) return undefined;
  const bits = new BitReader(bytes);
  bits.end = end;
  bits.seek(start);
  const coded: CodedChannel[] = [];
  const block = rawDataBlock(bits, config, sbrHeaders, coded);
  if (block.fault) return undefined;
  const program = block.program ?? config.program;
  const speakers = speakersOfAudio({ config, program, coreChannels: block.channels, sbr: false, ps: false });
  return {
    block,
    channels: outputChannels(block, coded, config).map((channel, at) => measured(channel, config, speakers[at])),
    globalGainBits: coded.map(({ globalGainBit }) => globalGainBit),
    sbrCrossover: block.sbr?.find(({ header }) => header)?.header?.crossover,
    isApproximate: block.usesProfileTools || block.elements.some(({ name }) => name === 'CCE'),
  };
}

function outputChannels({ elements }: Block, streams: readonly CodedChannel[], config: AudioConfig): OutputChannel[] {
  const waiting = [...streams];
  return elements.flatMap(({ name }) => {
    const own = waiting.splice(0, CHANNEL_STREAMS[name] ?? 0);
    if (name === 'CCE') return [];
    const channels = own.map((coded): OutputChannel => ({ element: name, coded, lines: scaledLines(coded) }));
    const [left, right] = channels;
    if (left && right) {
      undoJointStereo(left, right);
      left.midSide = right.midSide = right.coded.bands.map((_, at) => isMidSide(left.coded, right.coded, at));
    }
    for (const { lines, coded } of channels) applyTns(lines, coded, config);
    return channels;
  });
}

function measured(channel: OutputChannel, { sampleRate }: AudioConfig, speaker: string | undefined): ChannelSpectrum {
  const { element, coded, lines } = channel;
  const powers = linePowers(lines, windowLength(coded.info));
  const nyquist = sampleRate / 2;
  const lineWidth = nyquist / powers.length;
  const bands = bandsOf(channel, powers, lineWidth);
  const level = levelOfLines(powers, 0, powers.length);
  const lowPass = (powers.findLastIndex((power) => power > 0) + 1) * lineWidth;
  return { element, speaker, coded, lines, powers, nyquist, bands, level, lowPass };
}

function bandsOf({ coded, midSide }: OutputChannel, powers: Float64Array, lineWidth: number): Band[] {
  const { edges } = coded.info;
  const bands = edges.slice(1).map((to, sfb): Band => {
    const from = edges[sfb] ?? 0;
    return {
      low: from * lineWidth,
      high: to * lineWidth,
      level: levelOfLines(powers, from, to),
      codebook: undefined,
      tool: undefined,
      scaleFactorBits: [],
      spectralBits: [],
    };
  });
  coded.bands.forEach(({ sfb, codebook, scaleFactorBits, spectralBits }, at) => {
    const band = bands[sfb] as Band;
    band.codebook = Math.max(band.codebook ?? 0, codebook);
    if (isIntensity(band.codebook)) band.tool = 'intensity';
    else if (band.codebook === NOISE_HCB) band.tool = 'noise';
    else if (midSide?.[at]) band.tool = 'mid/side';
    if (scaleFactorBits) band.scaleFactorBits.push(scaleFactorBits);
    if (spectralBits) band.spectralBits.push(spectralBits);
  });
  return bands;
}
