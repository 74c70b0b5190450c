// Whole files in every framing and container, and the faults that befall them one at a time.
import { flv } from './flv.js';
import { matroska } from './matroska.js';
import { fixture, flipped, framesOf, join, noise } from './streams.js';

export const MONO_UNITS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));

const FIXTURES = [
  'lc-mono.aac',
  'he-crc.aac',
  'lc.loas',
  'hev2.loas',
  'eld-480-mono.loas',
  'eld-sbr-512-mono.loas',
  'lc-48k-stereo-96.dabp',
  'hev2-48k-stereo-32.dabp',
  'lc.adif',
  'lc-mono.m4a',
  'lc-mono-fragmented.mp4',
  'lc-mono.m2ts',
];

export const WHOLE = {
  ...Object.fromEntries(FIXTURES.map((name) => [name, fixture(name)])),
  raw: join(MONO_UNITS),
  matroska: matroska(MONO_UNITS),
  'live matroska': matroska(MONO_UNITS, { isLive: true, lacing: 'ebml' }),
  flv: flv(MONO_UNITS),
};

const replaced = (bytes, at, filling) =>
  join(bytes.subarray(0, at), filling, bytes.subarray(at + filling.length)).subarray(0, bytes.length);

/** Each takes a file, an offset in it, and a size in bytes. */
export const SINGLE_FAULTS = {
  flip: (bytes, at, size) => flipped(bytes, 8 * at + (size % 8)),
  zeros: (bytes, at, size) => replaced(bytes, at, Buffer.alloc(size)),
  noise: (bytes, at, size) => replaced(bytes, at, noise(size, at)),
  deletion: (bytes, at, size) => join(bytes.subarray(0, at), bytes.subarray(at + size)),
  head: (bytes, at) => bytes.subarray(at),
  tail: (bytes, at) => bytes.subarray(0, at),
};
