import { channelWords } from '../../aac/audio-properties.js';
import { BUFFER_BITS_PER_CHANNEL, bufferedChannels } from '../../aac/channels.js';
import { SAMPLE_RATES } from '../../aac/config.js';
import { BLOCK_LENGTH } from '../../aac/encode/hearing.js';
import { type EncoderLayout, layoutFor } from '../../aac/encode/layout.js';
import { ConstantRate, type RateControl, steadyQuality } from '../../aac/encode/rate-control.js';
import type { TargetName } from '../../read/formats.js';
import { AacscopeError } from '../../text/error.js';
import { clamp } from '../../text/numbers.js';
import { list } from '../../text/words.js';
import { needsConversion, type Pcm } from './pcm.js';

// This file turns what is asked for into the encoder's settings, or says what would work instead.

export interface EncodingOptions {
  /** The output gets this format, by default ADTS. */
  to?: TargetName | undefined;
  /** This is a constant bit rate in bits a second, frame headers included. */
  bitrate?: number | undefined;
  /** This asks for a variable bit rate, from 1 for the smallest file to 5 for the best sound. */
  quality?: number | undefined;
  /** This gives every ADTS frame a CRC. */
  crc?: 'add' | undefined;
  /** Each ADTS frame holds this many blocks, from 1 to 4. */
  blocks?: number | undefined;
}

/** A framing adds `framingBits` for each block, and leaves a block at most `maxBlockBits`. */
export interface FrameRoom {
  framingBits: number;
  maxBlockBits: number;
}

/** Each quality has a price for a bit, and the bandwidth of this bit rate a channel. */
const QUALITIES = [
  { price: 2 ** -3, channelBitrate: 32000 },
  { price: 2 ** -4, channelBitrate: 40000 },
  { price: 2 ** -5, channelBitrate: 48000 },
  { price: 2 ** -6.25, channelBitrate: 64000 },
  { price: 2 ** -8, channelBitrate: 96000 },
];
/** By default a channel gets this bit rate, or at a low rate this many bits for each sample. */
const USUAL = { channelBitrate: 64000, sampleBits: 2 };
/** With fewer bits than these for each channel of a block, little but side information would be left. */
const MIN_CHANNEL_BITS = 128;
const MAX_BANDWIDTH = 20000;
/** A block is whole bytes, so the reservoir needs this much room however high the bit rate is. */
const ROUNDING_BITS = 16;

export function layoutOf(pcm: Pcm): EncoderLayout {
  const { sampleRate, speakers } = pcm;

  if (!SAMPLE_RATES.includes(sampleRate)) {
    const [nearest] = SAMPLE_RATES.toSorted((a, b) => Math.abs(a - sampleRate) - Math.abs(b - sampleRate));
    throw needsConversion(pcm, `AAC has no rate of ${sampleRate} Hz. The nearest is ${nearest} Hz.`, `-ar ${nearest}`);
  }
  const layout = layoutFor(speakers, sampleRate);
  if (layout) return layout;
  throw needsConversion(pcm, `aacscope has no layout for the speakers ${list(speakers, 'and')}.`, '-ac 6');
}

/** Returns how the bits are spent, and the bandwidth in Hz that they suffice for. */
export function rateSettings(
  { config: { sampleRate }, speakers }: EncoderLayout,
  { framingBits, maxBlockBits }: FrameRoom,
  { bitrate, quality }: EncodingOptions,
): { control: RateControl; bandwidth: number } {
  const channels = bufferedChannels(speakers);
  const buffer = channels * BUFFER_BITS_PER_CHANNEL - framingBits;
  const max = Math.min(buffer, maxBlockBits);
  if (quality !== undefined) {
    const chosen = QUALITIES[quality - 1];
    if (bitrate !== undefined) throw new AacscopeError('usage', 'Give a bit rate or a quality, not both.');
    if (!chosen)
      throw new AacscopeError(
        'usage',
        `The quality goes from 1 to ${QUALITIES.length}, and ${quality} is not among those.`,
      );
    return { control: steadyQuality(chosen.price, max), bandwidth: bandwidthFor(chosen.channelBitrate) };
  }
  const blocksPerSecond = sampleRate / BLOCK_LENGTH;
  const least = Math.ceil((speakers.length * MIN_CHANNEL_BITS + framingBits) * blocksPerSecond);
  const most = Math.floor((max + framingBits - ROUNDING_BITS) * blocksPerSecond);
  const rate = bitrate ?? clamp(channels * Math.min(USUAL.channelBitrate, USUAL.sampleBits * sampleRate), least, most);
  if (rate < least || rate > most) {
    const limit = rate < least ? `least is ${least}` : `most is ${most}`;
    const audio = `${channelWords(speakers.length)} at ${sampleRate} Hz`;
    throw new AacscopeError(
      'usage',
      `A bit rate of ${rate} cannot be met. For ${audio} in these frames, the ${limit}.`,
    );
  }
  const mean = rate / blocksPerSecond - framingBits;
  return {
    control: new ConstantRate({ mean, max, reservoir: buffer - mean }),
    bandwidth: bandwidthFor(rate / channels),
  };
}

/** A treble that comes and goes is worse than none, so the bandwidth grows with the bits: 13.6 kHz at 32 kbit/s. */
function bandwidthFor(channelBitrate: number): number {
  return Math.min(MAX_BANDWIDTH, 76 * Math.sqrt(channelBitrate));
}
