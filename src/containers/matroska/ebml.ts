// Matroska is written in EBML (RFC 8794). An element is an ID, a size and a body, and a body may hold more elements.
import { bigEndian, byteAt } from '../../bits/bytes.js';

/** These are the element IDs of RFC 9559 that are read, or that may stand among those. */
export const ID = {
  EBML: 0x1a45dfa3,
  Void: 0xec,
  CRC32: 0xbf,
  Segment: 0x18538067,
  SeekHead: 0x114d9b74,
  Seek: 0x4dbb,
  SeekID: 0x53ab,
  SeekPosition: 0x53ac,
  Cues: 0x1c53bb6b,
  Attachments: 0x1941a469,
  AttachedFile: 0x61a7,
  FileData: 0x465c,
  Chapters: 0x1043a770,
  EditionEntry: 0x45b9,
  ChapterAtom: 0xb6,
  ChapterTimeStart: 0x91,
  ChapterFlagHidden: 0x98,
  ChapterDisplay: 0x80,
  ChapString: 0x85,
  Tags: 0x1254c367,
  Tag: 0x7373,
  Targets: 0x63c0,
  TargetTypeValue: 0x68ca,
  TagAttachmentUID: 0x63c6,
  TagTrackUID: 0x63c5,
  TagChapterUID: 0x63c4,
  SimpleTag: 0x67c8,
  TagName: 0x45a3,
  TagString: 0x4487,
  TagBinary: 0x4485,
  Info: 0x1549a966,
  TimestampScale: 0x2ad7b1,
  Title: 0x7ba9,
  Duration: 0x4489,
  Cluster: 0x1f43b675,
  Timestamp: 0xe7,
  SilentTracks: 0x5854,
  Position: 0xa7,
  PrevSize: 0xab,
  SimpleBlock: 0xa3,
  BlockGroup: 0xa0,
  Block: 0xa1,
  BlockAdditions: 0x75a1,
  BlockDuration: 0x9b,
  ReferencePriority: 0xfa,
  ReferenceBlock: 0xfb,
  CodecState: 0xa4,
  DiscardPadding: 0x75a2,
  Tracks: 0x1654ae6b,
  TrackEntry: 0xae,
  TrackNumber: 0xd7,
  TrackUID: 0x73c5,
  TrackType: 0x83,
  CodecID: 0x86,
  CodecPrivate: 0x63a2,
  CodecDelay: 0x56aa,
  Audio: 0xe1,
  SamplingFrequency: 0xb5,
  OutputSamplingFrequency: 0x78b5,
  Channels: 0x9f,
  ContentEncodings: 0x6d80,
  ContentEncoding: 0x6240,
  ContentEncodingScope: 0x5032,
  ContentCompression: 0x5034,
  ContentCompAlgo: 0x4254,
  ContentCompSettings: 0x4255,
  ContentEncryption: 0x5035,
} as const;

export const NANOSECONDS = 1e9;

const MAX_ID_BYTES = 4;
export const MAX_VINT_BYTES = 8;
/** A top-level ID also stands in each SeekHead, so a search gives up to this many places. */
const MAX_FOUND = 16;

export interface Element {
  id: number;
  /** The body lies from `body` to before `end`, which is infinite for an element of unknown size. */
  body: number;
  end: number;
}

/** Returns the length of a variable-size integer, which its leading zeros give. A zero byte gives more than is valid. */
export function vintLength(bytes: Uint8Array, at: number): number {
  return Math.clz32(byteAt(bytes, at)) - 23;
}

/** Returns the value of a variable-size integer, without its marker bit. */
export function vintAt(bytes: Uint8Array, at: number, length = vintLength(bytes, at)): number {
  let value = byteAt(bytes, at) & (0xff >> length);
  for (let index = 1; index < length; index++) value = value * 256 + byteAt(bytes, at + index);
  return value;
}

export function idAt(bytes: Uint8Array, at: number): number {
  const length = vintLength(bytes, at);
  return length > MAX_ID_BYTES ? 0 : bigEndian(bytes, at, length);
}

/** Reads the header of an element. Its body may reach beyond the bytes. */
export function elementAt(bytes: Uint8Array, at: number): Element | undefined {
  const id = idAt(bytes, at);
  const sizeAt = at + vintLength(bytes, at);
  const sizeLength = vintLength(bytes, sizeAt);
  if (id === 0 || sizeLength > MAX_VINT_BYTES) return undefined;
  const body = sizeAt + sizeLength;
  const size = isAllOnes(bytes, sizeAt, sizeLength) ? Number.POSITIVE_INFINITY : vintAt(bytes, sizeAt, sizeLength);
  return { id, body, end: body + size };
}

function isAllOnes(bytes: Uint8Array, at: number, length: number): boolean {
  for (let index = 1; index < length; index++) if (bytes[at + index] !== 0xff) return false;
  return bytes[at] === 0xff >> (length - 1);
}

/** Searches for whole top-level elements by their ID, so that damage in front of them does no harm. */
export function findElements(bytes: Uint8Array, id: number): Element[] {
  const first = id >>> (8 * (MAX_ID_BYTES - 1));
  const found: Element[] = [];
  for (let at = bytes.indexOf(first); at >= 0 && found.length < MAX_FOUND; at = bytes.indexOf(first, at + 1)) {
    const element = elementAt(bytes, at);
    if (element?.id === id && element.end <= bytes.length) found.push(element);
  }
  return found;
}

/** Yields the elements in a body that start within the bytes, up to the first that does not fit the body. */
export function* childrenOf(bytes: Uint8Array, parent: Element | undefined): Generator<Element> {
  if (!parent) return;
  for (let at = parent.body; at < Math.min(parent.end, bytes.length); ) {
    const child = elementAt(bytes, at);
    if (!child || child.end > parent.end) return;
    yield child;
    at = child.end;
  }
}

export function childOf(bytes: Uint8Array, parent: Element | undefined, id: number): Element | undefined {
  for (const child of childrenOf(bytes, parent)) if (child.id === id) return child;
  return undefined;
}

export function bodyOf(bytes: Uint8Array, element: Element | undefined): Uint8Array | undefined {
  return element && bytes.subarray(element.body, element.end);
}

export function unsignedOf(bytes: Uint8Array, element: Element | undefined): number | undefined {
  const body = bodyOf(bytes, element);
  return body && body.length <= MAX_VINT_BYTES ? bigEndian(body, 0, body.length) : undefined;
}

export function signedOf(bytes: Uint8Array, element: Element | undefined): number | undefined {
  const body = bodyOf(bytes, element);
  if (!body || body.length > MAX_VINT_BYTES) return undefined;
  return body.reduce((value, byte) => 256 * value + byte, byteAt(body, 0) & 0x80 ? -1 : 0);
}

/** Returns the value of a float element, if it is a finite number above 0 as all floats that are read must be. */
export function positiveFloatOf(bytes: Uint8Array, element: Element | undefined): number | undefined {
  const body = bodyOf(bytes, element);
  if (body?.length !== Float32Array.BYTES_PER_ELEMENT && body?.length !== Float64Array.BYTES_PER_ELEMENT)
    return undefined;
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  const value = body.length === Float32Array.BYTES_PER_ELEMENT ? view.getFloat32(0) : view.getFloat64(0);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}
