// Where the chain of top-level boxes breaks, the next box is searched for by its type and by what follows that.

import { spells } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { RandomAccess } from '../../items/source.js';
import { type Box, boxesIn } from './boxes.js';
import { isFileTypeBox } from './signature.js';

const TOP_LEVEL_TYPES = new Set('ftyp styp moov moof mdat sidx mfra free skip wide uuid meta'.split(' '));
const MOOV_CHILDREN = new Set('mvhd iods trak mvex udta meta'.split(' '));

const SOUGHT_TYPES = ['ftyp', 'moov', 'mdat'];
const TYPE_BYTES = 4;
/** The steps grow, so that a box nearby costs little however often the chain breaks. */
const FIRST_STEP_BYTES = 256;
const MAX_STEP_BYTES = 1024 * 1024;
/** This many bytes hold a box's header, and the brand of a file type box. */
const HEADER_BYTES = 16;

/** This table marks the letters of the sought types. Any type covers one of every four bytes, so the rest are skipped. */
const IS_TYPE_LETTER = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(SOUGHT_TYPES.join('').includes(String.fromCharCode(byte))),
);

export function isTopLevel({ type }: Box): boolean {
  return TOP_LEVEL_TYPES.has(type);
}

/** Returns the first file type box, index or media box that starts at or after `from`. */
export function* findBox(file: RandomAccess, from: number): Reader<Box | undefined> {
  for (let start = from, step = FIRST_STEP_BYTES; start < file.size; step = Math.min(2 * step, MAX_STEP_BYTES)) {
    for (const at of typesIn(yield* fetching(() => file.read(start, step + HEADER_BYTES)))) {
      const box = yield* fetching(() => boxFrom(file, start + at - TYPE_BYTES));
      if (box && (yield* fetching(() => isGenuine(file, box)))) return box;
    }
    start += step;
    yield;
  }
  return undefined;
}

/** Returns the places at which a sought type stands behind the room for a size. */
function typesIn(bytes: Uint8Array): number[] {
  const places: number[] = [];
  for (let probe = 2 * TYPE_BYTES - 1; probe < bytes.length; probe += TYPE_BYTES) {
    if (!IS_TYPE_LETTER[bytes[probe] as number]) continue;
    for (let at = probe - TYPE_BYTES + 1; at <= probe; at++)
      if (IS_TYPE_LETTER[bytes[at] as number] && SOUGHT_TYPES.some((type) => spells(bytes, at, type))) places.push(at);
  }
  return places;
}

/** Four letters occur by chance once in 4 GB of coded data, so a box needs more to be believed. */
function isGenuine(file: RandomAccess, box: Box): boolean {
  if (box.type === 'ftyp') return isFileTypeBox(file.read(box.start, HEADER_BYTES), 0);
  if (box.type === 'moov') return MOOV_CHILDREN.has(boxFrom(file, box.body)?.type ?? '');
  return box.end === file.size || TOP_LEVEL_TYPES.has(boxFrom(file, box.end)?.type ?? '');
}

function boxFrom(file: RandomAccess, start: number): Box | undefined {
  const [box] = boxesIn(file, { body: start, end: file.size });
  return box;
}
