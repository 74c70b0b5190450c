// This file builds all of an M4A file that comes before the audio. The index is first, so the file plays while it loads.

import type { Metadata } from '../../../items/metadata.js';
import { TAG_BOXES } from '../tag-boxes.js';
import { box, boxHeader, codes, fullBox, lengthOf, type Parts, table, u16, u32, zeros } from './box.js';
import { durationOf, sampleTable, type WrittenTrack } from './sample-table.js';

const TRACK_ID = 1;
const ENABLED_IN_MOVIE = 0x3;
const SELF_CONTAINED = 0x1;
const NORMAL_RATE = 0x10000;
const FULL_VOLUME = 0x100;
/** This packs the letters "und", for a language that is not known. */
const UNDETERMINED = 0x55c4;
const UTF8_TEXT = 1;
/** Some players read 32-bit times as signed. */
const MAX_INT32 = 0x7fffffff;
const UNITY_MATRIX = u32(0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);

/** Returns the parts of the head. The track's samples must follow it directly, in order. */
export function m4aHead(track: WrittenTrack, metadata: Metadata): Parts {
  const ftyp = box('ftyp', codes('M4A '), u32(0), codes('M4A mp42isom'));
  const dataBytes = track.sizes.reduce((sum, size) => sum + size, 0);
  const mdat = boxHeader('mdat', dataBytes);
  // The offsets count the index itself, whose size depends on whether they need 64 bits.
  for (let dataOffset = 0; ; ) {
    const head = [...ftyp, ...movie(track, metadata, dataOffset), ...mdat];
    if (lengthOf(head) === dataOffset) return head;
    dataOffset = lengthOf(head);
  }
}

function movie(track: WrittenTrack, metadata: Metadata, dataOffset: number): Parts {
  const timescale = timescaleOf(track);
  const duration = durationOf(track, timescale);
  const priming = Math.round((metadata.priming ?? 0) * timescale);
  const skipped = priming < duration ? priming : 0;
  const version = duration > MAX_INT32 ? 1 : 0;
  const times = (...values: number[]): Uint8Array => table(version ? 8 : 4, values);
  // The dates of creation and change are left at 0, so that the same input always gives the same bytes.
  const [dates, shown] = [times(0, 0), times(duration - skipped)];

  const playback = [u32(NORMAL_RATE), u16(FULL_VOLUME), zeros(10), UNITY_MATRIX];
  const mvhd = fullBox('mvhd', { version }, dates, u32(timescale), shown, playback, zeros(24), u32(TRACK_ID + 1));
  const placement = [zeros(12), u16(FULL_VOLUME, 0), UNITY_MATRIX, zeros(8)];
  const tkhd = fullBox('tkhd', { version, flags: ENABLED_IN_MOVIE }, dates, u32(TRACK_ID, 0), shown, placement);
  const edts = box('edts', fullBox('elst', { version }, u32(1), shown, times(skipped), u32(NORMAL_RATE)));
  const mdhd = fullBox('mdhd', { version }, dates, u32(timescale), times(duration), u16(UNDETERMINED, 0));
  const dinf = box('dinf', fullBox('dref', {}, u32(1), fullBox('url ', { flags: SELF_CONTAINED })));
  const minf = box('minf', fullBox('smhd', {}, zeros(4)), dinf, sampleTable(track, timescale, dataOffset, skipped > 0));
  const trak = box('trak', tkhd, skipped ? edts : [], box('mdia', mdhd, handler('soun'), minf));
  return box('moov', mvhd, trak, userData(metadata));
}

/** Returns the lowest multiple of all rates, in which every sample lasts a whole number of ticks, as far as one fits. */
function timescaleOf({ descriptions }: WrittenTrack): number {
  const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : a);
  return descriptions.reduce((timescale, { sampleRate }) => {
    const multiple = (timescale / divisor(timescale, sampleRate)) * sampleRate;
    return multiple > MAX_INT32 ? timescale : multiple;
  }, 1);
}

function handler(type: string, maker = zeros(4)): Parts {
  const emptyName = zeros(1);
  return fullBox('hdlr', {}, zeros(4), codes(type), maker, zeros(8), emptyName);
}

function userData(metadata: Metadata): Parts {
  const items = TAG_BOXES.flatMap(([key, type]) => {
    const text = metadata[key];
    return text ? box(type, box('data', u32(UTF8_TEXT, 0), new TextEncoder().encode(text))) : [];
  });
  return items.length ? box('udta', fullBox('meta', {}, handler('mdir', codes('appl')), box('ilst', items))) : [];
}
