import { bigEndian, byteAt, spells } from '../../bits/bytes.js';
import type { TagFields } from '../../items/item.js';
import { decodeText, latin1 } from '../../text/decode.js';
import { nameOfFrame } from './id3v2-ids.js';

const HEADER_BYTES = 10;
const UNSYNCHRONISED = 0x80;
const EXTENDED_HEADER = 0x40;
const FOOTER = 0x10;

// Each frame of a version 2.4 tag has these format flags.
const DATA_LENGTH_INDICATOR = 0x01;
const FRAME_UNSYNCHRONISED = 0x02;

/** A frame with one of these format flags, which differ by version, is compressed, encrypted or grouped. */
const OPAQUE_FLAGS: Readonly<Record<number, number>> = { 3: 0xe0, 4: 0x4c };

const ENCODING_UTF16 = 1;
const ENCODING_UTF16BE = 2;
/** An HLS timestamp is an MPEG-TS one, which has 33 bits and counts at 90 kHz. */
const TIMESTAMP_WRAP = 2 ** 33;
const TICKS_PER_SECOND = 90_000;

const HLS_TIMESTAMP = 'com.apple.streaming.transportStreamTimestamp\0';
const SAMPLE_AES_DESCRIPTION = 'com.apple.streaming.audioDescription';
const MAX_TEXT_BYTES = 2048;

/** Returns the length that a tag at `at` claims, or 0 if there is no tag with a plausible header. */
export function id3v2Length(bytes: Uint8Array, at: number): number {
  if (!spells(bytes, at, 'ID3') || at + HEADER_BYTES > bytes.length) return 0;
  const major = byteAt(bytes, at + 3);
  const flags = byteAt(bytes, at + 5);
  if (major < 2 || major > 4 || [6, 7, 8, 9].some((index) => byteAt(bytes, at + index) >= 0x80)) return 0;
  const size = syncsafe(bytes, at + 6);
  const body = at + HEADER_BYTES;
  const isPlausible = size === 0 || flags & EXTENDED_HEADER || bytes[body] === 0 || frameId(bytes, body, major);
  return isPlausible ? HEADER_BYTES + size + (major === 4 && flags & FOOTER ? HEADER_BYTES : 0) : 0;
}

export function id3v2Fields(tag: Uint8Array): TagFields {
  const fields: TagFields = {};
  for (const { id, body } of id3v2Frames(tag)) {
    const key = nameOfFrame(id);
    if (key === 'title' || key === 'artist' || key === 'album')
      fields[key] = frameText(body.subarray(0, MAX_TEXT_BYTES));
    else if (id === 'PRIV' && spells(body, 0, HLS_TIMESTAMP)) {
      fields.timestamp = (bigEndian(body, HLS_TIMESTAMP.length + 3, 5) % TIMESTAMP_WRAP) / TICKS_PER_SECOND;
    } else if (id === 'PRIV' && spells(body, 0, SAMPLE_AES_DESCRIPTION)) fields.sampleAes = true;
  }
  return fields;
}

/** The body of a frame is empty if it cannot be read. */
export interface Id3Frame {
  id: string;
  body: Uint8Array;
}

export function id3v2Frames(stored: Uint8Array): Generator<Id3Frame> {
  const major = byteAt(stored, 3);
  const flags = byteAt(stored, 5);
  // Before 2.4 unsynchronisation is applied to the whole tag; in 2.4, to each frame that says so.
  const tag = flags & UNSYNCHRONISED && major < 4 ? resynchronised(stored) : stored;
  const extended = major === 4 ? syncsafe(tag, HEADER_BYTES) : 4 + bigEndian(tag, HEADER_BYTES, 4);
  return framesIn(tag.subarray(HEADER_BYTES + (flags & EXTENDED_HEADER ? extended : 0)), major);
}

/** Yields the frames of a tag's body, or those within a chapter. */
export function* framesIn(tag: Uint8Array, major: number): Generator<Id3Frame> {
  let at = 0;
  for (let id = frameId(tag, at, major); id; id = frameId(tag, at, major)) {
    const size =
      major === 2 ? bigEndian(tag, at + 3, 3) : major === 3 ? bigEndian(tag, at + 4, 4) : syncsafe(tag, at + 4);
    const start = at + (major === 2 ? 6 : 10);
    const format = major === 4 ? byteAt(tag, at + 9) : 0;
    const isOpaque = byteAt(tag, at + 9) & (OPAQUE_FLAGS[major] ?? 0);
    const dataLengthIndicator = format & DATA_LENGTH_INDICATOR ? 4 : 0;
    const body = tag.subarray(start + dataLengthIndicator, start + (isOpaque ? 0 : size));
    yield { id, body: format & FRAME_UNSYNCHRONISED ? resynchronised(body) : body };
    at = start + size;
  }
}

function frameId(bytes: Uint8Array, at: number, major: number): string | undefined {
  const id = latin1(bytes.subarray(at, at + (major === 2 ? 3 : 4)));
  return /^[A-Z][A-Z0-9]{2,3}$/.test(id) ? id : undefined;
}

/** Reads the text from `from` on, in the encoding that the frame's first byte names. Several values are joined. */
export function frameText(body: Uint8Array, from = 1, to = body.length): string {
  const text = body.subarray(from, to);
  const decoded = body[0] === ENCODING_UTF16BE ? new TextDecoder('utf-16be').decode(text) : decodeText(text);
  return decoded.replaceAll('\ufeff', '').split('\0').filter(Boolean).join(' / ');
}

/** Returns the position behind the text that starts at `from`, and behind the zero that ends it. */
export function endOfText(body: Uint8Array, from: number): number {
  const width = body[0] === ENCODING_UTF16 || body[0] === ENCODING_UTF16BE ? 2 : 1;
  let at = from;
  while (at < body.length && bigEndian(body, at, width) !== 0) at += width;
  return at + width;
}

function syncsafe(bytes: Uint8Array, at: number): number {
  return [0, 1, 2, 3].reduce((value, index) => value * 128 + (byteAt(bytes, at + index) & 0x7f), 0);
}

function resynchronised(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++)
    if (bytes[at] !== 0 || bytes[at - 1] !== 0xff) plain[length++] = byteAt(bytes, at);
  return plain.subarray(0, length);
}
