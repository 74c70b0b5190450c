import type { RandomAccess } from '../../items/source.js';
import { bytesPart, FieldList, inHex, textPart } from '../outline/fields.js';
import type { ByteSpan, Describe, Part } from '../outline/part.js';
import { blameOn, bulk, opaque, partGroup, payloadParts, unlessEmpty, unreadable } from '../outline/part.js';
import { BLOCK_FIELD_BYTES, blockHeader, framesOf } from './block.js';
import { CLUSTER_START_BYTES, clusterTicksAt, MAX_CLUSTER_BYTES } from './cluster.js';
import { type Element, elementAt, ID, positiveFloatOf, unsignedOf, vintAt, vintLength } from './ebml.js';
import { isTopLevelId } from './syntax.js';

// A Matroska file describes itself by its elements. Around a frame lie its cluster and its block.

/** These elements are only named here. The demuxer has no use for them. */
const OTHER_IDS = {
  EBMLVersion: 0x4286,
  EBMLReadVersion: 0x42f7,
  EBMLMaxIDLength: 0x42f2,
  EBMLMaxSizeLength: 0x42f3,
  DocType: 0x4282,
  DocTypeVersion: 0x4287,
  DocTypeReadVersion: 0x4285,
  MuxingApp: 0x4d80,
  WritingApp: 0x5741,
  SegmentUUID: 0x73a4,
  DateUTC: 0x4461,
  FlagLacing: 0x9c,
  FlagDefault: 0x88,
  DefaultDuration: 0x23e383,
  Name: 0x536e,
  Language: 0x22b59c,
  Video: 0xe0,
  BitDepth: 0x6264,
  CuePoint: 0xbb,
  CueTime: 0xb3,
  CueTrackPositions: 0xb7,
  CueTrack: 0xf7,
  CueClusterPosition: 0xf1,
  CueRelativePosition: 0xf0,
};
const NAMES = new Map(Object.entries({ ...ID, ...OTHER_IDS }).map(([name, id]) => [id, name]));
const namesIn = (text: string): Set<string> => new Set(text.split(' '));
const MASTERS = namesIn(
  'EBML Segment SeekHead Seek Info Tracks TrackEntry Audio Cluster BlockGroup Cues CuePoint CueTrackPositions Tags Tag Targets SimpleTag ContentEncodings ContentEncoding ContentCompression',
);
const TEXTS = namesIn('DocType MuxingApp WritingApp Title Name Language CodecID TagName TagString');
const FLOATS = namesIn('Duration SamplingFrequency OutputSamplingFrequency');
const BINARIES = namesIn(
  'CRC32 SeekID SegmentUUID TrackUID TagTrackUID DateUTC CodecPrivate ContentCompSettings DiscardPadding ReferenceBlock',
);
const OPAQUE = namesIn('Void Video Attachments Chapters BlockAdditions');
const HEAD_BYTES = 32;
const SEARCH_BYTES = 64 * 1024;

/** This is an element whose positions count in the file. */
interface Placed extends Element, ByteSpan {}

export const describe: Describe = (file) => {
  let cluster: Placed | undefined;
  const clusterAround = (offset: number): Placed | undefined => {
    if (!cluster || offset < cluster.start || offset >= cluster.end) cluster = clusterBefore(file, offset);
    return cluster && offset < cluster.end ? cluster : undefined;
  };
  return {
    outline: () => elementParts(file, { start: 0, end: file.size }),
    around(offset, audio) {
      const found = clusterAround(offset);
      if (!found) return [];

      const children = [...elementsIn(file, { start: found.body, end: Math.min(found.end, offset + 1) }, found.end)];
      const shown = children.filter(({ id, end }) => id === ID.CRC32 || id === ID.Timestamp || end > offset);
      return [
        partGroup('Cluster', found, () => [
          ...headerOf(file, found),
          ...shown.map((child) => elementPart(file, child, audio)),
        ]),
      ];
    },
    blame({ code, offset }) {
      if (code !== 'cluster-crc-mismatch' && code !== 'table-crc-mismatch') return undefined;
      const element = code === 'cluster-crc-mismatch' ? clusterAround(offset) : placedAt(file, offset, file.size);
      return blameOn(element && elementPart(file, element), 'CRC32');
    },
  };
};

/** A cluster of unknown size ends where the next starts, and any other such element where its parent does. */
function placedAt(file: RandomAccess, start: number, parentEnd: number): Placed | undefined {
  const element = elementAt(file.read(start, HEAD_BYTES), 0);
  if (!element) return undefined;
  const [{ id }, body] = [element, start + element.body];
  if (Number.isFinite(element.end)) return { id, start, body, end: start + element.end };
  if (id !== ID.Cluster) return { id, start, body, end: Math.max(body, parentEnd) };
  let end = body;
  while (end < Math.min(parentEnd, body + MAX_CLUSTER_BYTES)) {
    const child = elementAt(file.read(end, HEAD_BYTES), 0);
    if (!child || child.id === ID.Cluster || isTopLevelId(child.id) || !Number.isFinite(child.end)) break;
    end += child.end;
  }
  return { id, start, body, end };
}

/** Yields the elements that start in a span. */
function* elementsIn(file: RandomAccess, { start, end }: ByteSpan, parentEnd = end): Generator<Placed> {
  for (let at = start; at < Math.min(end, file.size); ) {
    const element = placedAt(file, at, parentEnd);
    if (!element) return;
    yield element;
    at = element.end;
  }
}

function clusterBefore(file: RandomAccess, offset: number): Placed | undefined {
  const firstByte = ID.Cluster >>> 24;
  for (let end = offset + 1; end > Math.max(0, offset - MAX_CLUSTER_BYTES); end -= SEARCH_BYTES) {
    const start = Math.max(0, end - SEARCH_BYTES);
    const bytes = file.read(start, end - start + CLUSTER_START_BYTES);
    for (let at = end - start - 1; at >= 0; at--)
      if (bytes[at] === firstByte && clusterTicksAt(bytes, at) !== undefined)
        return placedAt(file, start + at, file.size);
  }
  return undefined;
}

function* elementParts(file: RandomAccess, span: ByteSpan, audio: readonly ByteSpan[] = []): Generator<Part> {
  let { start } = span;
  for (const element of elementsIn(file, span)) {
    yield elementPart(file, element, audio);
    start = element.end;
  }
  if (start < Math.min(span.end, file.size)) yield unreadable({ start, end: span.end }, 'element');
}

/** An element that holds one value is a field, which takes in its ID and its size. */
function elementPart(file: RandomAccess, element: Placed, audio: readonly ByteSpan[] = []): Part {
  const { id, end } = element;
  const name = NAMES.get(id);
  const body = { start: element.body, end };
  if (!name || OPAQUE.has(name)) return opaque(name ?? inHex(id), element);
  if (id === ID.SimpleBlock || id === ID.Block) return blockPart(file, name, element, audio);
  if (MASTERS.has(name)) {
    const part = partGroup(name, element, function* () {
      yield* headerOf(file, element);
      yield* elementParts(file, body, audio);
    });
    return id === ID.Cluster || id === ID.Cues ? bulk(part) : part;
  }
  if (TEXTS.has(name) || BINARIES.has(name))
    return opaque(name, element, (TEXTS.has(name) ? textPart : bytesPart)(file, name, body)[0]?.meaning);
  const bytes = file.read(element.start, HEAD_BYTES);
  const local = elementAt(bytes, 0);
  const value = FLOATS.has(name) ? positiveFloatOf(bytes, local) : unsignedOf(bytes, local);
  return { ...opaque(name, element), ...(value !== undefined && { value }) };
}

function headerOf(file: RandomAccess, { id, start, body }: Placed): Part[] {
  const bytes = file.read(start, HEAD_BYTES);
  const sizeAt = start + vintLength(bytes, 0);
  const isKnown = Number.isFinite(elementAt(bytes, 0)?.end);
  const size = opaque('size', { start: sizeAt, end: body }, isKnown ? undefined : 'unknown');
  return [
    { ...opaque('ID', { start, end: sizeAt }, inHex(id)), value: id },
    isKnown ? { ...size, value: vintAt(bytes, sizeAt - start) } : size,
  ];
}

function blockPart(file: RandomAccess, name: string, element: Placed, audio: readonly ByteSpan[]): Part {
  const { id, start, body, end } = element;
  const header = blockHeader(file.read(start, HEAD_BYTES), { id, body: body - start, end: end - start });
  if (!header) return unreadable(element, 'block');
  const data = start + header.data;
  const parts = (): Part[] => {
    const fields = new FieldList(file, { start: data - BLOCK_FIELD_BYTES, end: data }).add({
      timestamp: [16, () => `${header.timestamp} ticks from the cluster's`],
      keyframe: 1,
      reserved: 3,
      invisible: 1,
      lacing: [2, { 0: 'one frame', 1: 'Xiph', 2: 'fixed', 3: 'EBML' }],
      discardable: 1,
    });
    const frames = header.lacing
      ? framesOf(file.read(start, Math.min(end - start, SEARCH_BYTES)), header, end - start)
      : undefined;
    const first = frames ? start + frames.start : data;
    return [
      ...headerOf(file, element),
      { ...opaque('track_number', { start: body, end: data - BLOCK_FIELD_BYTES }), value: header.trackNumber },
      ...fields.parts,
      ...unlessEmpty('lace_sizes', { start: data, end: first }, frames?.sizes.join(' ')),
      ...payloadParts('data', { start: first, end }, audio),
    ];
  };
  return partGroup(name, element, parts, `track ${header.trackNumber}`);
}
