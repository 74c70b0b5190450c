// RFC 3640 (MPEG4-GENERIC) puts a header with the size of each unit before the units.

import { writeConfig } from '../../../aac/config/write-config.js';
import { BitReader } from '../../../bits/bit-reader.js';
import { allZero, bigEndian } from '../../../bits/bytes.js';
import { clamp, hexBytes } from '../../../text/numbers.js';
import { joinPayloads, type Payload, partOf, sentLength } from '../payload.js';
import { type MediaFormat, parameterOf } from '../sessions/sdp.js';
import type { Packing, Unpacked } from './packing.js';

/** These are the widths of the fields of a unit's header. */
interface UnitHeader {
  sizeLength: number;
  indexLength: number;
  indexDeltaLength: number;
}

interface Section {
  sizes: number[];
  isInterleaved: boolean;
  data: Payload;
}

const HIGH_BITRATE = { sizeLength: 13, indexLength: 3, indexDeltaLength: 3 };
const LOW_BITRATE = { sizeLength: 6, indexLength: 2, indexDeltaLength: 2 };
const SIZE_ALONE = { sizeLength: 13, indexLength: 0, indexDeltaLength: 0 };
const MAX_FIELD_BITS = 24;
/** Each of these parameters adds a field to the headers, or a section after them. */
const UNREAD_PARAMETERS = [
  'CTSDeltaLength',
  'DTSDeltaLength',
  'randomAccessIndication',
  'streamStateIndication',
  'auxiliaryDataSizeLength',
];

const USUAL_HEADERS = [HIGH_BITRATE, LOW_BITRATE, SIZE_ALONE];
export const USUAL_GENERIC_PACKINGS = USUAL_HEADERS.map(genericPacking);

/** Reads the headers of one packet in the first usual form under which they give its units, or one that it is a piece of. */
export function usualSectionOf(payload: Payload): (Section & { header: UnitHeader }) | undefined {
  const sections = USUAL_HEADERS.flatMap((header) => {
    const section = sectionOf(payload, header);
    return section ? { ...section, header } : [];
  });
  return (
    sections.find(unitsIn) ??
    sections.find(({ sizes: [size = 0, ...others], data }) => others.length === 0 && size > sentLength(data))
  );
}

/** Returns the packing that a format's parameters describe, if they give a size. */
export function declaredGenericPacking(format: MediaFormat): Packing | undefined {
  const width = (name: string): number =>
    clamp(Number.parseInt(parameterOf(format, name) ?? '', 10) || 0, 0, MAX_FIELD_BITS);
  const header = {
    sizeLength: width('sizeLength'),
    indexLength: width('indexLength'),
    indexDeltaLength: width('indexDeltaLength'),
  };
  return header.sizeLength ? genericPacking(header) : undefined;
}

export function unreadParameterOf(format: MediaFormat): string | undefined {
  return UNREAD_PARAMETERS.find((name) => Number(parameterOf(format, name)) > 0);
}

function genericPacking(header: UnitHeader): Packing {
  const { sizeLength, indexLength, indexDeltaLength } = header;
  const mode = sizeLength === LOW_BITRATE.sizeLength ? 'AAC-lbr' : 'AAC-hbr';
  const widths = `sizelength=${sizeLength};indexlength=${indexLength};indexdeltalength=${indexDeltaLength}`;
  return {
    open: () => (payloads) => unpack(payloads, header),
    parametersFor: (config) =>
      `streamtype=5;profile-level-id=1;mode=${mode};${widths};config=${hexBytes(writeConfig(config).finish())}`,
  };
}

function unpack(payloads: readonly Payload[], header: UnitHeader): Unpacked | undefined {
  const sections = payloads.flatMap((payload) => sectionOf(payload, header) ?? []);
  const [first] = sections;
  if (!first || sections.length < payloads.length) return undefined;
  if (sections.length === 1) return unitsIn(first);
  const data = joinPayloads(sections.map((section) => section.data));
  // Each fragment should give the size of the whole unit, but some senders give its own.
  const isFragment = ({ sizes: [size, ...others], data: own }: Section): boolean =>
    others.length === 0 && (size === sentLength(data) || size === sentLength(own));
  return sections.every(isFragment) ? unitsIn({ ...first, sizes: [sentLength(data)], data }) : undefined;
}

function sectionOf(payload: Payload, { sizeLength, indexLength, indexDeltaLength }: UnitHeader): Section | undefined {
  const headerBits = bigEndian(payload.bytes, 0, 2);
  const end = 2 + Math.ceil(headerBits / 8);
  if (headerBits === 0 || end > payload.bytes.length) return undefined;
  const bits = new BitReader(payload.bytes.subarray(2, end));
  const sizes: number[] = [];
  let isInterleaved = false;
  for (let width = indexLength; bits.position < headerBits && !bits.fault; width = indexDeltaLength) {
    sizes.push(bits.read(sizeLength));
    if (width > 0 && bits.read(width) > 0) isInterleaved = true;
  }
  return bits.position === headerBits && !bits.fault ? { sizes, isInterleaved, data: partOf(payload, end) } : undefined;
}

function unitsIn({ sizes, data, isInterleaved }: Section): Unpacked | undefined {
  const parts: Payload[] = [];
  let end = 0;
  for (const size of sizes) {
    if (size > 0) parts.push(partOf(data, end, end + size));
    end += size;
  }
  const isPadded = end < data.bytes.length && data.snapped === 0 && allZero(data.bytes, end, data.bytes.length);
  if (end !== sentLength(data) && !isPadded) return undefined;
  const units = parts.filter(({ snapped }) => snapped === 0).map((part) => ({ data: part }));
  return { units, snapped: parts.length - units.length, isInterleaved };
}
