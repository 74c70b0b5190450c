import { FULL_SCALE } from '../aac/spectrum/scaling.js';
import type { Samples } from './sound-writer.js';

// This file puts samples into the bytes of a WAV file, which becomes RF64 if it outgrows 32-bit sizes.

export type SampleFormat = (typeof SAMPLE_FORMATS)[number];
export const SAMPLE_FORMATS = ['s16', 's24', 'f32'] as const;

export interface WavFormat {
  sampleRate: number;
  speakers: readonly string[];
  mask: number;
}

/** A packer stores the samples from `from` to just below `to`, from byte `at` on and `step` bytes apart. */
type Packer = (view: DataView, at: number, step: number, samples: Float64Array, from: number, to: number) => void;

export const PCM = 1;
export const IEEE_FLOAT = 3;
export const EXTENSIBLE = 0xfffe;
/** The GUID of a subformat is its tag, followed by these bytes. */
const GUID_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];
/** This size stands for one that is not known, or that is given elsewhere. */
export const NO_SIZE = 0xffffffff;
const DS64_BYTES = 28;

/** Rounds to the nearest of the integers from `-limit` to just below `limit`. `clamp` is slower here. */
function toInteger(value: number, limit: number): number {
  const integer = Math.floor(value + 0.5) | 0;
  if (integer < -limit) return -limit;
  return integer < limit ? integer : limit - 1;
}

const ENCODINGS: Readonly<Record<SampleFormat, { tag: number; bytes: number; pack: Packer }>> = {
  s16: {
    tag: PCM,
    bytes: 2,
    pack(view, start, step, samples, from, to) {
      for (let n = from, at = start; n < to; n++, at += step) view.setInt16(at, toInteger(samples[n]!, 0x8000), true);
    },
  },
  s24: {
    tag: PCM,
    bytes: 3,
    pack(view, start, step, samples, from, to) {
      for (let n = from, at = start; n < to; n++, at += step) {
        const value = toInteger(0x100 * samples[n]!, 0x800000);
        view.setUint8(at, value);
        view.setInt16(at + 1, value >> 8, true);
      }
    },
  },
  f32: {
    tag: IEEE_FLOAT,
    bytes: 4,
    pack(view, start, step, samples, from, to) {
      for (let n = from, at = start; n < to; n++, at += step) view.setFloat32(at, samples[n]! / FULL_SCALE, true);
    },
  },
};

/** Says whether samples of the one format can follow those of the other under one header. */
export function soundsAlike(a: WavFormat, b: WavFormat): boolean {
  return a.sampleRate === b.sampleRate && (a.speakers === b.speakers || a.speakers.join() === b.speakers.join());
}

/** Returns how many bytes one sample of all channels takes. */
export function wavStep({ speakers }: WavFormat, sampleFormat: SampleFormat): number {
  return speakers.length * ENCODINGS[sampleFormat].bytes;
}

/** Interleaves the samples into the view, from byte `at` on. */
export function packSamples(
  view: DataView,
  at: number,
  { channels, from, to }: Samples,
  sampleFormat: SampleFormat,
): void {
  const { bytes, pack } = ENCODINGS[sampleFormat];
  for (let channel = 0; channel < channels.length; channel++)
    pack(view, at + channel * bytes, channels.length * bytes, channels[channel]!, from, to);
}

/**
 * Returns all that comes before the samples. Given their size, it is as long for any size, so it can be written again at
 * the end. Without one it is the header of a pipe, whose samples go on until it closes.
 */
export function wavHeader(format: WavFormat, sampleFormat: SampleFormat, dataBytes?: number): Uint8Array {
  const fmt = chunk('fmt ', formatFields(format, sampleFormat));
  if (dataBytes === undefined)
    return Uint8Array.from([...head('RIFF', NO_SIZE), ...codes('WAVE'), ...fmt, ...head('data', NO_SIZE)]);
  const room = chunk('JUNK', new Array<number>(DS64_BYTES).fill(0));
  const rest = [...codes('WAVE'), ...room, ...fmt, ...head('data', dataBytes)];
  const riffBytes = rest.length + dataBytes + (dataBytes % 2);
  if (riffBytes < NO_SIZE) return Uint8Array.from([...head('RIFF', riffBytes), ...rest]);
  const sizes = [riffBytes, dataBytes, dataBytes / wavStep(format, sampleFormat)].flatMap((size) => little(size, 8));
  const ds64 = chunk('ds64', [...sizes, ...little(0, 4)]);
  return Uint8Array.from([...head('RF64', NO_SIZE), ...codes('WAVE'), ...ds64, ...fmt, ...head('data', NO_SIZE)]);
}

function formatFields(format: WavFormat, sampleFormat: SampleFormat): number[] {
  const { sampleRate, speakers, mask } = format;
  const { tag, bytes } = ENCODINGS[sampleFormat];
  const step = wavStep(format, sampleFormat);
  const bits = little(8 * bytes, 2);
  const fields = [
    ...little(speakers.length, 2),
    ...little(sampleRate, 4),
    ...little(sampleRate * step, 4),
    ...little(step, 2),
    ...bits,
  ];
  if (speakers.length <= 2) return [...little(tag, 2), ...fields, ...(tag === PCM ? [] : little(0, 2))];
  const extension = [...bits, ...little(mask, 4), ...little(tag, 2), ...GUID_TAIL];
  return [...little(EXTENSIBLE, 2), ...fields, ...little(extension.length, 2), ...extension];
}

const codes = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));
const head = (id: string, size: number): number[] => [...codes(id), ...little(size, 4)];
const chunk = (id: string, body: readonly number[]): number[] => [...head(id, body.length), ...body];

function little(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, at) => Math.floor(value / 256 ** at) % 256);
}
