// This file builds the sample table (stbl) of a track whose samples lie one after another.

import { DECODER_CONFIG, DECODER_SPECIFIC_INFO, ES_DESCRIPTOR, SL_CONFIG } from '../descriptor-tags.js';
import { box, codes, fullBox, lengthOf, MAX_UINT32, type Parts, table, u8, u16, u32, zeros } from './box.js';

export interface SampleDescription {
  audioSpecificConfig: Uint8Array;
  /** The rate and the channels are those that a decoder puts out. */
  sampleRate: number;
  channels: number;
  /** Each sample lasts this many seconds. */
  seconds: number;
}

export interface WrittenTrack {
  descriptions: readonly SampleDescription[];
  /** Each run is a series of samples with one description, which it gives by its index. */
  runs: readonly { description: number; count: number }[];
  sizes: Uint32Array;
  /** Playback can start only at these samples, counted from 1. Without the list it can start at any. */
  syncSamples?: readonly number[] | undefined;
}

/** A chunk holds about a second and a half, so that a player finds any sample with a short sum. */
const SAMPLES_PER_CHUNK = 64;
const MAX_UINT16 = 0xffff;
const BITS_PER_SAMPLE = 16;

const MPEG4_AUDIO = 0x40;
/** This byte holds the `streamType` of audio, and a reserved bit that is always set. */
const AUDIO_STREAM = 0x15;
const SL_PREDEFINED_MP4 = 2;

/** Returns how many ticks each sample of a run lasts. */
function ticksOf({ descriptions }: WrittenTrack, description: number, timescale: number): number {
  return Math.round((descriptions[description]?.seconds ?? 0) * timescale);
}

export function durationOf(track: WrittenTrack, timescale: number): number {
  return track.runs.reduce((sum, { description, count }) => sum + count * ticksOf(track, description, timescale), 0);
}

/** The first sample lies at `dataOffset` in the file. */
export function sampleTable(track: WrittenTrack, timescale: number, dataOffset: number, isTrimmed: boolean): Parts {
  const { descriptions, runs, sizes, syncSamples } = track;
  const { offsets, layout } = chunksOf(track, dataOffset);
  const times = runs.flatMap(({ description, count }) => [count, ticksOf(track, description, timescale)]);
  const isWide = (offsets.at(-1) ?? 0) > MAX_UINT32;
  const rates = bitrates(track, durationOf(track, timescale) / timescale);
  return box(
    'stbl',
    fullBox('stsd', {}, u32(descriptions.length), ...descriptions.map((entry) => sampleEntry(entry, rates))),
    fullBox('stts', {}, u32(runs.length), table(4, times)),
    syncSamples ? fullBox('stss', {}, u32(syncSamples.length), table(4, syncSamples)) : [],
    fullBox('stsc', {}, u32(layout.length), table(4, layout.flat())),
    fullBox('stsz', {}, u32(0, sizes.length), table(4, sizes)),
    fullBox(isWide ? 'co64' : 'stco', {}, u32(offsets.length), table(isWide ? 8 : 4, offsets)),
    isTrimmed ? rollGroup(sizes.length) : [],
  );
}

/** Returns the offset of each chunk, and the entries of the sample-to-chunk table. */
function chunksOf({ runs, sizes }: WrittenTrack, dataOffset: number): { offsets: number[]; layout: number[][] } {
  const offsets: number[] = [];
  const layout: [firstChunk: number, samples: number, description: number][] = [];
  let [offset, sample] = [dataOffset, 0];
  for (const { description, count } of runs) {
    for (let done = 0; done < count; done += SAMPLES_PER_CHUNK) {
      const samples = Math.min(SAMPLES_PER_CHUNK, count - done);
      offsets.push(offset);
      if (done === 0 || samples < SAMPLES_PER_CHUNK) layout.push([offsets.length, samples, description + 1]);
      for (const end = sample + samples; sample < end; sample++) offset += sizes[sample] as number;
    }
  }
  return { offsets, layout };
}

/** Returns the fields `bufferSizeDB`, `maxBitrate` and `avgBitrate`. The maximum is that of any one second. */
function bitrates({ sizes }: WrittenTrack, seconds: number): Parts {
  const perSecond = Math.ceil(sizes.length / seconds);
  let [total, largest, inWindow, peak] = [0, 0, 0, 0];
  sizes.forEach((size, sample) => {
    total += size;
    largest = Math.max(largest, size);
    inWindow += size - (sample < perSecond ? 0 : (sizes[sample - perSecond] as number));
    peak = Math.max(peak, inWindow);
  });
  const average = Math.round((8 * total) / seconds);
  return [table(3, [largest]), u32(Math.max(8 * peak, average), average)];
}

function sampleEntry({ audioSpecificConfig, sampleRate, channels }: SampleDescription, rates: Parts): Parts {
  const config = descriptor(DECODER_SPECIFIC_INFO, [audioSpecificConfig]);
  const decoder = descriptor(DECODER_CONFIG, [u8(MPEG4_AUDIO, AUDIO_STREAM), ...rates, ...config]);
  const [id, flags, dataReference] = [u16(0), u8(0), u16(1)];
  const stream = descriptor(ES_DESCRIPTOR, [id, flags, ...decoder, ...descriptor(SL_CONFIG, [u8(SL_PREDEFINED_MP4)])]);
  // The field has 16 bits before its point, so a higher rate is left to the config.
  const rate = u16(sampleRate > MAX_UINT16 ? 0 : sampleRate, 0);
  const format = [u16(channels, BITS_PER_SAMPLE), zeros(4), rate];
  return box('mp4a', zeros(6), dataReference, zeros(8), format, fullBox('esds', {}, stream));
}

/** A descriptor's length has seven bits in each byte, and the top bit says that another byte follows. */
function descriptor(tag: number, body: Parts): Parts {
  const length = lengthOf(body);
  const digits = [21, 14, 7, 0].map((shift) => ((length >>> shift) & 0x7f) | (shift ? 0x80 : 0));
  return [u8(tag, ...digits), ...body];
}

/** Says that each sample needs the one before. Without this, Apple's players assume a priming of their own. */
function rollGroup(samples: number): Parts {
  const oneBack = u8(0xff, 0xff);
  return [
    ...fullBox('sgpd', { version: 1 }, codes('roll'), u32(oneBack.length, 1), oneBack),
    ...fullBox('sbgp', {}, codes('roll'), u32(1, samples, 1)),
  ];
}
