import { bigEndian } from '../../../bits/bytes.js';
import type { RandomAccess } from '../../../items/source.js';
import { type FieldLayout, FieldList, FOUR_LETTERS, fieldsIn, inHex } from '../../outline/fields.js';
import { type ByteSpan, type Part, partGroup } from '../../outline/part.js';
import { BOX_HEADER_BYTES, type Box } from '../boxes.js';
import {
  BASE_DATA_OFFSET,
  DATA_OFFSET,
  DEFAULT_DURATION,
  DEFAULT_FLAGS,
  DEFAULT_SIZE,
  DESCRIPTION_INDEX,
  FIRST_SAMPLE_FLAGS,
  SAMPLE_DURATION,
  SAMPLE_FLAGS,
  SAMPLE_SIZE,
} from '../samples.js';

// These tables say what each box is for, and name its fields as ISO/IEC 14496-12 does.

export const BOX_WORDS: Readonly<Record<string, string>> = {
  ftyp: 'the file type',
  styp: 'the segment type',
  moov: 'the index',
  mvhd: 'the movie header',
  tkhd: 'the track header',
  edts: 'the edits',
  elst: 'which part plays',
  mdia: "the track's media",
  mdhd: 'its clock and length',
  hdlr: 'the kind of content',
  minf: 'how it is stored',
  smhd: 'the sound header',
  vmhd: 'the video header',
  dinf: 'which file has the data',
  stbl: 'the sample tables',
  stsd: 'the codec',
  mp4a: 'MPEG-4 audio',
  esds: "the decoder's config",
  btrt: 'the bitrate',
  stts: 'durations',
  ctts: 'display times',
  stss: 'sync samples',
  stsc: 'samples in each chunk',
  stsz: 'sample sizes',
  stz2: 'sample sizes',
  stco: 'chunk offsets',
  co64: 'chunk offsets',
  sgpd: 'kinds of sample group',
  sbgp: 'samples in each group',
  mvex: 'fragments follow',
  trex: "a track's defaults",
  moof: "a fragment's index",
  mfhd: 'its number',
  traf: 'one track of it',
  tfhd: 'its defaults',
  tfdt: 'its start time',
  trun: 'a run of samples',
  sidx: 'the segment index',
  mfra: 'places to seek to',
  mdat: 'the media',
  free: 'unused',
  skip: 'unused',
  udta: 'user data',
  meta: 'metadata',
  ilst: 'the tags',
};

const FULL_BOX = { version: 8, flags: [24, inHex] } as const;
const COUNTED = { entry_count: 32 };

/** A full box has these fields after its version and flags. Times have `wide` bits. */
const FULL_BOXES: Readonly<Record<string, (wide: number, flags: number) => FieldLayout>> = {
  mvhd: (wide) => ({ creation_time: wide, modification_time: wide, timescale: 32, duration: wide }),
  tkhd: (wide) => ({ creation_time: wide, modification_time: wide, track_ID: 32, reserved: 32, duration: wide }),
  mdhd: (wide) => ({
    creation_time: wide,
    modification_time: wide,
    timescale: 32,
    duration: wide,
    language: [16, languageOf],
  }),
  hdlr: () => ({ pre_defined: 32, handler_type: FOUR_LETTERS }),
  stsz: () => ({ sample_size: [32, { 0: 'each has its own' }], sample_count: 32 }),
  stz2: () => ({ reserved: 24, field_size: 8, sample_count: 32 }),
  trex: () => ({
    track_ID: 32,
    default_sample_description_index: 32,
    default_sample_duration: 32,
    default_sample_size: 32,
    default_sample_flags: [32, inHex],
  }),
  mfhd: () => ({ sequence_number: 32 }),
  tfhd: (_, flags) => ({
    track_ID: 32,
    ...(flags & BASE_DATA_OFFSET && { base_data_offset: 64 }),
    ...(flags & DESCRIPTION_INDEX && { sample_description_index: 32 }),
    ...(flags & DEFAULT_DURATION && { default_sample_duration: 32 }),
    ...(flags & DEFAULT_SIZE && { default_sample_size: 32 }),
    ...(flags & DEFAULT_FLAGS && { default_sample_flags: [32, inHex] }),
  }),
  tfdt: (wide) => ({ baseMediaDecodeTime: wide }),
  trun: (_, flags) => ({
    sample_count: 32,
    ...(flags & DATA_OFFSET && { data_offset: 32 }),
    ...(flags & FIRST_SAMPLE_FLAGS && { first_sample_flags: [32, inHex] }),
  }),
  sidx: (wide) => ({ reference_ID: 32, timescale: 32, earliest_presentation_time: wide, first_offset: wide }),
  esds: () => ({}),
  ...Object.fromEntries(
    ['stsd', 'dref', 'elst', 'stts', 'ctts', 'stss', 'stsc', 'stco', 'co64'].map((type) => [type, () => COUNTED]),
  ),
};

const PLAIN_BOXES: Readonly<Record<string, FieldLayout>> = {
  ftyp: { major_brand: FOUR_LETTERS, minor_version: 32 },
  btrt: { bufferSizeDB: 32, maxBitrate: 32, avgBitrate: 32 },
  data: { type_indicator: [32, { 1: 'text', 13: 'JPEG', 14: 'PNG', 21: 'a number' }], locale: 32 },
  mp4a: {
    reserved: 48,
    data_reference_index: 16,
    entry_version: 16,
    vendor: 48,
    channelcount: 16,
    samplesize: 16,
    pre_defined: 32,
    samplerate: [32, (rate) => `${rate / 0x10000} Hz`],
  },
};

const COMPOSITION_OFFSET = 0x800;
const ENTRIES: Readonly<Record<string, (wide: number, flags: number) => Record<string, number>>> = {
  elst: (wide) => ({ segment_duration: wide, media_time: wide, media_rate: 32 }),
  stts: () => ({ sample_count: 32, sample_delta: 32 }),
  ctts: () => ({ sample_count: 32, sample_offset: 32 }),
  stss: () => ({ sample_number: 32 }),
  stsc: () => ({ first_chunk: 32, samples_per_chunk: 32, sample_description_index: 32 }),
  stsz: () => ({ entry_size: 32 }),
  stco: () => ({ chunk_offset: 32 }),
  co64: () => ({ chunk_offset: 64 }),
  trun: (_, flags) => ({
    ...(flags & SAMPLE_DURATION && { sample_duration: 32 }),
    ...(flags & SAMPLE_SIZE && { sample_size: 32 }),
    ...(flags & SAMPLE_FLAGS && { sample_flags: 32 }),
    ...(flags & COMPOSITION_OFFSET && { sample_composition_time_offset: 32 }),
  }),
};

/** A box's table has `length` entries of one layout. */
export interface EntryTable extends ByteSpan {
  length: number;
  /** Returns an entry, counted from 0. One that has a single field is that field. */
  entry(at: number, meaning?: string): Part[];
}

/** Reads the header of a box and the fields after it, up to its table or the boxes inside it. */
export function boxFields(file: RandomAccess, { type, start, body, end }: Box): FieldList {
  const fields = new FieldList(file, { start, end }).add({
    size: [32, { 0: 'to the end of the file', 1: 'see largesize' }],
    type: FOUR_LETTERS,
    ...(body - start > BOX_HEADER_BYTES && { largesize: 64 }),
  });
  const layoutFor = FULL_BOXES[type];
  if (layoutFor) return fields.add(FULL_BOX).add(layoutFor(widthIn(fields), fields.get('flags')));
  // QuickTime's meta box has no version and flags, so it opens with the size of a box.
  if (type === 'meta' && bigEndian(file.read(body, 4), 0, 4) === 0) return fields.add(FULL_BOX);
  return fields.add(PLAIN_BOXES[type] ?? {});
}

const widthIn = (fields: FieldList): number => (fields.get('version') === 1 ? 64 : 32);

export function entryTable(file: RandomAccess, box: Box): EntryTable | undefined {
  const fields = boxFields(file, box);
  const layout = ENTRIES[box.type]?.(widthIn(fields), fields.get('flags')) ?? {};
  const size = Object.values(layout).reduce((sum, bits) => sum + bits / 8, 0);
  const { start, end } = fields.rest;
  const length = size && Math.floor((end - start) / size);
  if (length === 0) return undefined;
  const entry: EntryTable['entry'] = (at, meaning = `entry ${at + 1}`) => {
    if (at < 0 || at >= length) return [];
    const span = { start: start + at * size, end: start + (at + 1) * size };
    const parts = fieldsIn(file, span, layout);
    return parts.length > 1
      ? [partGroup('entry', span, () => parts, meaning)]
      : parts.map((part) => ({ ...part, meaning }));
  };
  return { start, end, length, entry };
}

/** Each letter of an ISO 639 code has five bits. */
function languageOf(code: number): string {
  return String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((code >> shift) & 0x1f)));
}
