// This file walks a block for its values, and takes them through the decoder's tools in the standard's order.
import { speakersOfAudio } from '../audio-properties.js';
import { type Block, channelStreamsOf, type ElementName } from '../block.js';
import { type AudioConfig, isWalkable } from '../config.js';
import { blockValues } from '../syntax/block-values.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { isIntensity, NOISE_HCB } from '../syntax/section-data.js';
import { levelOfLines, linePowers } from './levels.js';
import { substituteNoise } from './noise.js';
import { FULL_SCALE, type ScaledChannel, scaleLines } from './scaling.js';
import type { Band, BlockSpectrum, ChannelSpectrum } from './spectrum.js';
import { applyIntensity, isMidSide, undoMidSide } from './stereo.js';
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

/** Returns a spectrum for each block that was walked, and undefined in the place of one whose walk breaks. */
export function frameSpectra({ bytes, config, blocks = [] }: WalkedFrame): (BlockSpectrum | undefined)[] {
  return blocks.map((block) => (block.fault ? undefined : blockSpectrum(bytes, config, block)));
}

/** Returns the spectrum of a block by walking it again, or undefined if it cannot be walked. */
function blockSpectrum(bytes: Uint8Array, config: AudioConfig, walked: Block): BlockSpectrum | undefined {
  if (!isWalkable(config)) return undefined;
  const { block, channels: coded } = blockValues({ bytes, config }, walked);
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
    const own = waiting.splice(0, channelStreamsOf(name));
    if (name === 'CCE') return [];
    const channels = own.map(
      (coded): OutputChannel => ({ element: name, coded, lines: new Float64Array(coded.quantised.length) }),
    );
    for (const channel of channels) scaleLines(channel);
    substituteNoise(channels, 0);
    const [left, right] = channels;
    if (left && right) {
      undoMidSide(left, right);
      applyIntensity(left, right);
      left.midSide = right.midSide = right.coded.bands.map((_, at) => isMidSide(left.coded, right.coded, at));
    }
    for (const { lines, coded } of channels) {
      applyTns(lines, coded, config);
      const unit = 1 / (FULL_SCALE * windowLength(coded.info));
      for (let line = 0; line < lines.length; line++) lines[line] = unit * (lines[line] ?? 0);
    }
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
