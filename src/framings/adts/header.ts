import { channelConfigurationName } from '../../aac/channels.js';
import { type AudioConfig, plainConfig } from '../../aac/config.js';
import { PROFILE_NAMES, sampleRateName } from '../../aac/names.js';
import type { BitReader } from '../../bits/bit-reader.js';
import { bigEndian, byteAt, setBits } from '../../bits/bytes.js';
import { count } from '../../text/words.js';

/** These are the fields of an ADTS header, as stored. */
export type AdtsHeader = {
  syncword: number;
  id: number;
  layer: number;
  /** This flag is inverted, so 0 means that a CRC follows. */
  protectionAbsent: number;
  /** This is the audio object type minus 1. */
  profile: number;
  samplingFrequencyIndex: number;
  privateBit: number;
  channelConfiguration: number;
  originalCopy: number;
  home: number;
  copyrightIdentificationBit: number;
  copyrightIdentificationStart: number;
  /** This is the frame's length in bytes, header and CRCs included. */
  frameLength: number;
  bufferFullness: number;
  /** This is the number of blocks minus 1. */
  numberOfRawDataBlocksInFrame: number;
};

/** This table gives the first bit and the width of each field that can be changed in place. */
export const HEADER_FIELDS = {
  syncword: [0, 12],
  id: [12, 1],
  layer: [13, 2],
  protection_absent: [15, 1],
  profile: [16, 2],
  sampling_frequency_index: [18, 4],
  private_bit: [22, 1],
  channel_configuration: [23, 3],
  original_copy: [26, 1],
  home: [27, 1],
  copyright_identification_bit: [28, 1],
  copyright_identification_start: [29, 1],
  frame_length: [30, 13],
  buffer_fullness: [43, 11],
  number_of_raw_data_blocks_in_frame: [54, 2],
} as const;

export type HeaderField = keyof typeof HEADER_FIELDS;

export const HEADER_BYTES = 7;
/** A header starts with this byte, so a search can skip from one to the next. */
export const SYNC_BYTE = 0xff;
export const CRC_BYTES = 2;
export const MAX_FRAME_BYTES = 8191;
export const VARIABLE_BITRATE = 0x7ff;
/** `buffer_fullness` counts this many bits for each channel. */
export const FULLNESS_UNIT_BITS = 32;
export const MPEG_VERSIONS: readonly string[] = ['MPEG-4', 'MPEG-2'];

const LAYERS = ['AAC', 'MPEG audio Layer III', 'MPEG audio Layer II', 'MPEG audio Layer I'];
const PROTECTION = ['CRC present', 'no CRC'];
const PRIVATE = ['not set', 'set by the writer'];
const ORIGINALITY = ['copy', 'original'];
const HOME = ['not set', 'set'];
const COPYRIGHT_BIT = ['identifier bit 0', 'identifier bit 1'];
const COPYRIGHT_START = ['no identifier starts here', 'an identifier starts here'];
const syncName = (value: number): string => (value === 0xfff ? 'sync' : 'should be all ones');
const lengthName = (value: number): string => count(value, 'byte');
const blocksName = (value: number): string => count(value + 1, 'block');
const fullnessName = (value: number): string =>
  value === VARIABLE_BITRATE ? 'variable bitrate' : `${value * FULLNESS_UNIT_BITS} bits in reserve per channel`;

export function adtsHeader(bits: BitReader): AdtsHeader {
  return {
    syncword: bits.field('syncword', 12, syncName),
    id: bits.field('id', 1, MPEG_VERSIONS),
    layer: bits.field('layer', 2, LAYERS),
    protectionAbsent: bits.field('protection_absent', 1, PROTECTION),
    profile: bits.field('profile', 2, PROFILE_NAMES),
    samplingFrequencyIndex: bits.field('sampling_frequency_index', 4, sampleRateName),
    privateBit: bits.field('private_bit', 1, PRIVATE),
    channelConfiguration: bits.field('channel_configuration', 3, channelConfigurationName),
    originalCopy: bits.field('original_copy', 1, ORIGINALITY),
    home: bits.field('home', 1, HOME),
    copyrightIdentificationBit: bits.field('copyright_identification_bit', 1, COPYRIGHT_BIT),
    copyrightIdentificationStart: bits.field('copyright_identification_start', 1, COPYRIGHT_START),
    frameLength: bits.field('frame_length', 13, lengthName),
    bufferFullness: bits.field('buffer_fullness', 11, fullnessName),
    numberOfRawDataBlocksInFrame: bits.field('number_of_raw_data_blocks_in_frame', 2, blocksName),
  };
}

export function fieldOf(frame: Uint8Array, field: HeaderField): number {
  const [bit, width] = HEADER_FIELDS[field];
  return (bigEndian(frame, bit >>> 3, 3) >>> (24 - width - (bit & 7))) & ((1 << width) - 1);
}

export function blockCountOf(frame: Uint8Array): number {
  return fieldOf(frame, 'number_of_raw_data_blocks_in_frame') + 1;
}

export function setField(frame: Uint8Array, field: HeaderField, value: number): void {
  setBits(frame, HEADER_FIELDS[field][0], HEADER_FIELDS[field][1], value);
}

// Searching looks at millions of places, so it reads the little that it needs straight from the bytes.

/** Says whether the twelve ones of `syncword` are at `at`, with a `layer` of 0. */
export function isSync(bytes: Uint8Array, at: number): boolean {
  return byteAt(bytes, at) === SYNC_BYTE && (byteAt(bytes, at + 1) & 0xf6) === 0xf0;
}

export function frameLengthAt(bytes: Uint8Array, at: number): number {
  return ((byteAt(bytes, at + 3) & 3) << 11) | (byteAt(bytes, at + 4) << 3) | (byteAt(bytes, at + 5) >>> 5);
}

export const SIGNATURE_BITS = 26;
const CHANNELS_MASK = 0b111;
const PRIVATE_BIT = 1 << 3;
const RATE_SHIFT = 4;
const PROFILE_SHIFT = 8;
const PROTECTION_ABSENT_BIT = 1 << 10;
/** The bits below `protection_absent` hold the profile, the rate and the channels. */
const CONFIG_MASK = PROTECTION_ABSENT_BIT - 1;

/**
 * Returns the header's signature, which all frames of a stream have in common. It is the bits from `syncword` to
 * `channel_configuration`, with `private_bit` cleared.
 */
export function signatureAt(bytes: Uint8Array, at: number): number {
  const word = (byteAt(bytes, at) << 18) | (byteAt(bytes, at + 1) << 10) | (byteAt(bytes, at + 2) << 2);
  return (word | (byteAt(bytes, at + 3) >>> 6)) & ~PRIVATE_BIT;
}

/** A signature starts with `syncword` and, after `id`, a `layer` of 0. */
const SYNC_BITS = 0xfff << (SIGNATURE_BITS - 12);
const LAYER_BITS = 0b11 << (SIGNATURE_BITS - 15);

/** Returns the signature that the header at `at` would have with a sync, if one flipped bit keeps it from having one. */
export function signatureBehindFlippedSync(bytes: Uint8Array, at: number): number | undefined {
  const wrongBits = (((byteAt(bytes, at) << 8) | byteAt(bytes, at + 1)) & 0xfff6) ^ 0xfff0;
  return differByOneBit(wrongBits, 0) ? (signatureAt(bytes, at) | SYNC_BITS) & ~LAYER_BITS : undefined;
}

export function setSignature(frame: Uint8Array, signature: number): void {
  const privateBit = byteAt(frame, 2) & 2 ? PRIVATE_BIT : 0;
  setBits(frame, 0, SIGNATURE_BITS, signature | privateBit);
}

export function isProtected(signature: number): boolean {
  return (signature & PROTECTION_ABSENT_BIT) === 0;
}

export function rateIndexOf(signature: number): number {
  return (signature >>> RATE_SHIFT) & 0b1111;
}

export function channelConfigurationOf(signature: number): number {
  return signature & CHANNELS_MASK;
}

export function equalApartFromChannels(signature: number, other: number): boolean {
  return ((signature ^ other) & ~CHANNELS_MASK) === 0;
}

export function differByOneBit(value: number, other: number): boolean {
  const difference = value ^ other;
  return difference !== 0 && (difference & (difference - 1)) === 0;
}

/** Returns the number of bytes before the payload, in a frame of one block. */
export function headerLength(signature: number): number {
  return isProtected(signature) ? HEADER_BYTES + CRC_BYTES : HEADER_BYTES;
}

const configs: (AudioConfig | undefined)[] = new Array(CONFIG_MASK + 1);

/** Returns the configuration that a signature stands for. Frames of one configuration get the same object. */
export function signatureConfig(signature: number): AudioConfig {
  const key = signature & CONFIG_MASK;
  configs[key] ??= plainConfig((key >>> PROFILE_SHIFT) + 1, rateIndexOf(key), channelConfigurationOf(key));
  return configs[key];
}
