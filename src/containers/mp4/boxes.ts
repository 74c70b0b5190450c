// The box tree of an MP4 file. It is walked here by offsets, and mp4box parses the few boxes that matter. Handed a whole
// index, mp4box would build an object for every sample of every track, and believe any count that a box claims.

import { BoxParser, DataStream } from 'mp4box';
import { areEqual, bigEndian, copyOf, findText, spells } from '../../bits/bytes.js';
import { PAUSE } from '../../items/byte-window.js';
import { fetching, type Wait } from '../../items/fetching.js';
import { CHUNK_BYTES, type RandomAccess } from '../../items/source.js';
import { latin1 } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';

export interface Box {
  type: string;
  start: number;
  /** The box's content starts at this offset. */
  body: number;
  /** The box claims to end at this offset, which may be past the end of the file. */
  end: number;
  /** In a media box, no fragment lists this many of the bytes. */
  unlisted?: number;
}

/** A box of this type stands for the first bytes of a fragment that then starts again. */
export const COPY = 'copy';

export const BOX_HEADER_BYTES = 8;
/** This value in the size field means that a 64-bit size follows the type. */
const HAS_LARGE_SIZE = 1;

type Parsers = typeof BoxParser.box;

/** A table of this size lists the samples of more than three days. */
export const MAX_TABLE_BYTES = 64 * 1024 * 1024;

/** Reads the size in a box's header. A size of 0 stands for all that is left, or was never filled in. */
export function claimedSize(header: Uint8Array): number {
  const size = bigEndian(header, 0, 4);
  return size === HAS_LARGE_SIZE ? bigEndian(header, 8, 8) : size;
}

/** Yields the boxes from `body` to `end`, and stops at the first header that is invalid. */
export function* boxesIn(file: RandomAccess, { body, end }: Pick<Box, 'body' | 'end'>): Generator<Box> {
  const limit = Math.min(end, file.size);
  let held: { start: number; bytes: Uint8Array } | undefined;
  for (let start = body; start + 8 <= limit; ) {
    if (!held || start + 16 > held.start + held.bytes.length) held = { start, bytes: file.read(start, 1024) };
    const header = held.bytes.subarray(start - held.start);
    const [size, type] = [bigEndian(header, 0, 4), latin1(header.subarray(4, 8))];
    const length = claimedSize(header);
    const box = { type, start, body: start + (size === HAS_LARGE_SIZE ? 16 : 8), end: length ? start + length : limit };
    if (box.end < box.body || !/^[ -~©]{4}$/.test(type)) return;
    yield box;
    start = box.end;
  }
}

/** Yields the top-level boxes from `from` on. They lie all over the file, so it also yields the waits for their headers. */
export function* topLevelBoxes(file: RandomAccess, from: number): Generator<Box | Wait> {
  for (let start = from; ; ) {
    const boxes = yield* fetching(() => boxesNear(file, start));
    const last = boxes.at(-1);
    if (!last) return;
    yield* boxes;
    yield PAUSE;
    start = last.end;
  }
}

function boxesNear(file: RandomAccess, start: number): Box[] {
  const boxes: Box[] = [];
  for (const box of boxesIn(file, { body: start, end: file.size })) {
    boxes.push(box);
    if (box.end > start + CHUNK_BYTES) break;
  }
  return boxes;
}

/**
 * Yields the fragments of a file, and its media boxes. Where its boxes break off, the bytes up to the next fragment come as a `junk` box.
 */
export function* fragmentsIn(file: RandomAccess): Generator<Box | Wait> {
  for (let start = 0; start < file.size; ) {
    let last: Box | undefined;
    // The last fragment waits, since a copy of it may follow a break.
    const held: Box[] = [];
    for (const box of topLevelBoxes(file, start)) {
      if (box instanceof Promise) {
        yield box;
        continue;
      }
      if (box.type === 'moof' || held.length > 1) yield* held.splice(0);
      if (box.type === 'mdat' || (box.type === 'moof' && box.end <= file.size)) held.push(box);
      last = box;
    }
    const isCutFragment = last?.type === 'moof' && last.end > file.size;
    const broken = Math.min((isCutFragment ? last?.start : last?.end) ?? start, file.size);
    if (last?.end === file.size) return yield* held;
    // Bytes lost from the last box put the next fragment inside it.
    start = yield* findFragment(file, (last?.start ?? start) + 1);
    const [moof] = held;
    if (moof?.type === 'moof' && (yield* fetching(() => isCopyAt(file, moof, start)))) {
      yield { type: COPY, start: moof.start, body: start, end: start };
      continue;
    }
    yield* held;
    // The random access box closes a file, so what follows it has never been a fragment.
    if (start === file.size && last?.type === 'mfra' && last.end < file.size) return;
    if (start !== broken || last?.type !== 'mdat')
      yield { type: 'junk', start: Math.min(broken, start), body: broken, end: start };
  }
}

/** A fragment's header (mfhd) has its number, and lies within this many bytes. */
const FRAGMENT_START_BYTES = 24;

function isCopyAt(file: RandomAccess, { start }: Box, other: number): boolean {
  return areEqual(file.read(start, FRAGMENT_START_BYTES), file.read(other, FRAGMENT_START_BYTES));
}

function* findFragment(file: RandomAccess, from: number): Generator<Wait, number> {
  const step = 64 * 1024;
  for (let at = from; at < file.size; at += step) {
    const bytes = yield* fetching(() => file.read(at, step + 16));
    for (let found = findText(bytes, 'moof', 4); found >= 0; found = findText(bytes, 'moof', found + 1))
      if (spells(bytes, found + 8, 'mfhd')) return at + found - 4;
    yield PAUSE;
  }
  return file.size;
}

/** Returns the first box at a path such as `mdia/minf/stbl`. */
export function boxAt(
  file: RandomAccess,
  parent: Pick<Box, 'body' | 'end'> | undefined,
  path: string,
): Box | undefined {
  let found: Box | undefined;
  for (const type of path.split('/')) {
    const within = found ?? parent;
    found = undefined;
    for (const box of within ? boxesIn(file, within) : []) {
      if (box.type !== type) continue;
      found = box;
      break;
    }
    if (!found) return undefined;
  }
  return found;
}

export function damagedIndex(detail: string): AacscopeError {
  return new AacscopeError(
    'no-index',
    `The index of this MP4 file is damaged or cut short: ${detail}. Get the file again, or rebuild its index with untrunc.`,
  );
}

export function parseBox<Type extends keyof Parsers>(
  file: RandomAccess,
  box: Box | undefined,
  type: Type,
): InstanceType<Parsers[Type]> {
  if (!box) throw damagedIndex(`it has no ${type} box`);
  if (box.end > file.size) throw damagedIndex(`its ${type} box reaches past the end of the file`);
  if (box.end - box.body > MAX_TABLE_BYTES)
    throw new AacscopeError('limit', `Its ${type} box has over 64 MiB. Split the file with FFmpeg first.`);
  const parsed = new BoxParser.box[type](box.end - box.body) as InstanceType<Parsers[Type]>;
  Object.assign(parsed, { start: 0, hdr_size: 0 });
  const body = copyOf(file.read(box.body, box.end - box.body));
  try {
    (parsed as { parse(stream: DataStream): void }).parse(new DataStream(body.buffer as ArrayBuffer));
  } catch {
    throw damagedIndex(`its ${type} box cannot be read`);
  }
  return parsed;
}
