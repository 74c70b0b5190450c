import { type Block, type ElementName, isChannelElement } from '../../../aac/block.js';
import { programLayout } from '../../../aac/syntax/program-config-element.js';
import { BitReader } from '../../../bits/bit-reader.js';
import { BitWriter } from '../../../bits/bit-writer.js';
import { copyOf } from '../../../bits/bytes.js';
import { type CrcModel, engineFor, type Message, reflected } from '../../../crc/model.js';
import { ELEMENT_WINDOW, SECOND_CHANNEL_WINDOW } from '../../../framings/adts/crc.js';
import { CRC_BYTES, HEADER_BYTES, type HeaderField, setField } from '../../../framings/adts/header.js';
import type { CrcCheck, FrameContent, Region } from '../../../items/item.js';
import type { ByteRange } from '../coverage.js';

// A procedure says which bits an ADTS muxer feeds to its CRC, and how. The standard's is one, and a recipe changes it.

export interface Procedure {
  /** The header is fed from the first of these bits to before the second. */
  headerFrom: number;
  headerTo: number;
  /** These header fields are fed with other values than they are stored with. */
  fields: Partial<Record<HeaderField, (frame: FrameContent) => number>>;
  feedsPositions: boolean;
  feedsHeaderInBlocks: boolean;
  /** This many zeros are fed after the header, and at the very end. */
  zerosAfterHeader: number;
  zerosAtEnd: number;
  /** So many bits are fed of an audio element and of a pair's second channel. `whole` feeds each element once. */
  elementBits: number | 'whole';
  secondChannelBits: number;
  /** Each element is fed from this many bits before the end of its id. */
  idBits: number;
  padding: 'zeros' | 'none' | 'following';
  omitted: ElementName[];
  feedsPceAlignment: boolean;
  isFirstElementOnly: boolean;
  /** The register is set once for each of these. */
  register: 'region' | 'crc' | 'frame' | 'stream';
  mask: number;
  isAtEnd: boolean;
  /** Each CRC is stored in the next frame. */
  isLate: boolean;
  /** The muxer knows nothing of elements, and feeds these bytes. */
  byteRange?: ByteRange;
}

export function standardProcedure(): Procedure {
  return {
    headerFrom: 0,
    headerTo: HEADER_BITS,
    fields: {},
    feedsPositions: true,
    feedsHeaderInBlocks: false,
    zerosAfterHeader: 0,
    zerosAtEnd: 0,
    elementBits: ELEMENT_WINDOW,
    secondChannelBits: SECOND_CHANNEL_WINDOW,
    idBits: 0,
    padding: 'zeros',
    omitted: ['FIL'],
    feedsPceAlignment: true,
    isFirstElementOnly: false,
    register: 'crc',
    mask: 0xffff,
    isAtEnd: false,
    isLate: false,
  };
}

/** A window is a region whose length the procedure sets, with this key. */
export type Window = 'elementBits' | 'secondChannelBits';

/** A feed is what goes into one CRC: these regions of the bytes, in order. */
export interface Feed {
  bytes: Uint8Array;
  regions: (Region & { window?: Window })[];
}

const HEADER_BITS = 8 * HEADER_BYTES;
const CRC_BITS = 8 * CRC_BYTES;

/** Returns what goes into the CRC of this number, in a frame that walks. */
export function feedOf(procedure: Procedure, frame: FrameContent, number: number): Feed {
  const { crcChecks, blocks = [] } = frame;
  const [first, { scope }] = [crcChecks[0] as CrcCheck, crcChecks[number] as CrcCheck];
  const start = first.regions[0]?.bit ?? 0;
  const bytes = editedBytes(procedure, frame, start >>> 3);
  if (procedure.byteRange) return byteRangeFeed(procedure.byteRange, bytes, start);

  const { headerFrom, headerTo, feedsPositions, zerosAfterHeader, zerosAtEnd } = procedure;
  let regions: Feed['regions'] = [];
  const add = (name: string, bit: number, bits: number, padding = 0): void => {
    if (bits + padding > 0) regions.push({ name, bit, bits: Math.max(0, bits), padding });
  };
  if (scope !== 'block' || procedure.feedsHeaderInBlocks) add('header', start + headerFrom, headerTo - headerFrom);
  if (scope === 'header' && feedsPositions) add('positions', start + HEADER_BITS, first.bit - start - HEADER_BITS);
  if (scope !== 'block') add('CRC field', first.bit, 0, zerosAfterHeader);
  const block = scope === 'header' ? undefined : blocks[Math.max(0, number - 1)];
  if (block) addElements(regions, procedure, bytes, block);
  if (block && procedure.register === 'region') regions = regions.slice(-1);
  add('zeros', 0, 0, zerosAtEnd);
  return { bytes, regions };
}

function editedBytes({ fields }: Procedure, frame: FrameContent, headerAt: number): Uint8Array {
  let bytes = frame.bytes;
  for (const [field, valueIn] of Object.entries(fields)) {
    if (bytes === frame.bytes) bytes = copyOf(bytes);
    setField(bytes.subarray(headerAt), field as HeaderField, valueIn(frame));
  }
  return bytes;
}

function addElements(regions: Feed['regions'], procedure: Procedure, bytes: Uint8Array, block: Block): void {
  const { elementBits, secondChannelBits, padding, omitted } = procedure;
  const addWindow = (name: string, bit: number, end: number, size: number, window: Window): void => {
    const bits = Math.min(size, (padding === 'following' ? block.end : end) - bit);
    regions.push({ name, bit, bits, padding: padding === 'none' ? 0 : size - bits, window });
  };
  for (const { name, start, end, secondChannel } of block.elements) {
    const isAudio = name === 'CCE' || isChannelElement(name);
    if (name === 'END' || omitted.includes(name) || (procedure.isFirstElementOnly && !isAudio)) continue;
    const bit = start - procedure.idBits;
    if (name === 'PCE' && !procedure.feedsPceAlignment) regions.push(...withoutAlignment(bytes, bit, start, end));
    else if (!isAudio || elementBits === 'whole') regions.push({ name, bit, bits: end - bit, padding: 0 });
    else {
      addWindow(name, bit, end, elementBits, 'elementBits');
      if (secondChannel && secondChannelBits)
        addWindow('CPE second channel', secondChannel, end, secondChannelBits, 'secondChannelBits');
    }
    if (procedure.isFirstElementOnly) return;
  }
}

/** Splits a PCE around its alignment bits. An ADTS block starts on a byte, so they end on one. */
function withoutAlignment(bytes: Uint8Array, bit: number, start: number, end: number): Region[] {
  const reader = new BitReader(bytes);
  reader.skip('before_pce', start);
  programLayout(reader);
  const comment = 8 * Math.ceil(reader.position / 8);
  return [
    { name: 'PCE', bit, bits: reader.position - bit, padding: 0 },
    { name: 'PCE comment', bit: comment, bits: end - comment, padding: 0 },
  ];
}

function byteRangeFeed(range: ByteRange, given: Uint8Array, start: number): Feed {
  const [field, bit] = [start + HEADER_BITS, start + HEADER_BITS + CRC_BITS];
  const header = { name: 'header', bit: start, bits: HEADER_BITS, padding: 0 };
  const payload = { name: 'payload', bit, bits: 8 * given.length - bit, padding: 0 };
  const bits = Math.min(payload.bits, ELEMENT_WINDOW);
  const filled = [header, { name: 'CRC field', bit: field, bits: CRC_BITS, padding: 0 }, payload];
  const regions: Record<ByteRange, Region[]> = {
    header: [header],
    payload: [payload],
    'header+payload': [header, payload],
    'header+192': [header, { ...payload, bits, padding: ELEMENT_WINDOW - bits }],
    'frame-zeros': filled,
    'frame-ones': filled,
  };
  const fill = range === 'frame-ones' ? 0xff : 0;
  return {
    bytes: regions[range] === filled ? copyOf(given).fill(fill, field >>> 3, bit >>> 3) : given,
    regions: regions[range],
  };
}

export function messageOfFeed({ bytes, regions }: Feed): Message {
  const writer = new BitWriter();
  for (const { bit, bits, padding } of regions) writer.copy(bytes, bit, bits).zeros(padding);
  return { bytes: writer.finish(), bits: writer.position };
}

/** Returns a model's register after a feed. */
export function registerAfter({ poly, refin }: Pick<CrcModel, 'poly' | 'refin'>, feed: Feed, start: number): number {
  const engine = engineFor(poly);
  if (refin) {
    const { bytes, bits } = reflected(messageOfFeed(feed));
    return engine.feed(start, bytes, 0, bits);
  }
  let register = start;
  for (const { bit, bits, padding } of feed.regions) {
    register = engine.feed(register, feed.bytes, bit, bits);
    if (padding) register = engine.feedZeros(register, padding);
  }
  return register;
}
