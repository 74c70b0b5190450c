import type { RandomAccess } from '../../items/source.js';
import { EVIDENCE, leadsOn, RECORD_HEAD_BYTES, type RecordSyntax } from '../records.js';
import { type ByteSpan, bulk, type Part, partGroup } from './part.js';

// These functions find the records of a chain at any place of a file, by the syntax that its demuxer follows.

/** A record that holds audio is sought this far before it. No PES packet is longer. */
const REACH = 66 * 1024;

/** Yields the records from `start` on, and last the rest of the span as junk if the chain breaks. */
export function* recordsIn(
  file: RandomAccess,
  syntax: RecordSyntax,
  { start, end }: ByteSpan,
): Generator<ByteSpan & { isJunk?: true }> {
  const limit = Math.min(end, file.size);
  for (let at = start; at < limit; ) {
    const length = syntax.lengthAt(file.read(at, RECORD_HEAD_BYTES), 0);
    if (length === 0) return yield { start: at, end: limit, isJunk: true };
    yield { start: at, end: at + length };
    at += length;
  }
}

/** Returns the nearest record that holds this byte and leads to another, or to the end of the file. */
export function recordAround(file: RandomAccess, syntax: RecordSyntax, offset: number): ByteSpan | undefined {
  const from = Math.max(0, offset - REACH);
  const bytes = file.read(from, 2 * REACH);
  for (let at = offset - from; at >= 0; at--) {
    const length = syntax.lengthAt(bytes, at);
    if (from + at + length <= offset) continue;
    const isShown = syntax.evidenceAt(bytes, at, length) > EVIDENCE.none;
    if (isShown && leadsOn(bytes.subarray(at), length, syntax)) return { start: from + at, end: from + at + length };
  }
  return undefined;
}

/** Yields the parts of a chain up to its first media, and then all the rest as one group of this name. */
export function* withMediaFolded(
  name: string,
  end: number,
  partsFrom: (start: number) => Iterable<Part>,
): Generator<Part> {
  for (const part of partsFrom(0)) {
    const start = part.bit / 8;
    if (part.isBulk) return yield bulk(partGroup(name, { start, end }, () => partsFrom(start)));
    yield part;
  }
}
