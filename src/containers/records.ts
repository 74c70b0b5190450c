// Matroska, FLV, AVI and MPEG-PS are chains of records, each of which gives its own length. This file follows such a chain, believes
// a length only if it leads to another record, and finds the chain again after a hole.

import { copyOf } from '../bits/bytes.js';
import { ByteWindow, type Reader } from '../items/byte-window.js';
import { APPENDED_HEAD_BYTES, mayStartStream } from './appended-stream.js';

/** This many bytes from its start are enough to tell the header of a record. */
export const RECORD_HEAD_BYTES = 32;
/** A longer record is skipped as it comes, and never held in memory. */
export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
/** A resync does not wait for a longer record, since a lookalike would stall a live stream. */
const MAX_RESYNC_BYTES = 256 * 1024;
/** A resync follows a chain for at most this many records. */
const MAX_CHAIN = 8;

/** Chance gives no evidence, seldom a `sign`, and practically never a `proof`, which two signs also add up to. */
export const EVIDENCE = { none: 0, sign: 1, proof: 2 };

export interface RecordSyntax {
  /**
   * Returns the length of the record whose header is at `at`, or 0 if there is none. A header that the bytes cut short
   * gives a length beyond their end.
   */
  lengthAt(bytes: Uint8Array, at: number): number;
  /** Says how well a whole record shows that it is one. */
  evidenceAt(bytes: Uint8Array, at: number, length: number): number;
}

export interface RecordReader {
  /** Takes the record at the input, which claims `length` bytes. With fewer `bytes`, it is cut or too long to hold. It may read ahead. */
  record(bytes: Uint8Array, length: number): Reader | undefined;
  /**
   * Takes the `length` bytes before the input, which began at `offset` and hold no record. It may read ahead. `head` is
   * their start, if they may be an appended stream.
   */
  junk(offset: number, length: number, head?: Uint8Array): Reader | undefined;
}

/** Reads records to the end of the input. */
export function* readRecords(input: ByteWindow, syntax: RecordSyntax, reader: RecordReader): Reader {
  for (;;) {
    while (!input.holds(RECORD_HEAD_BYTES)) yield;
    if (input.available === 0) return;
    const length = syntax.lengthAt(input.peek(RECORD_HEAD_BYTES), 0);
    if (length === 0) yield* skipJunk(input, syntax, reader);
    else if (length > MAX_RECORD_BYTES) yield* skipLongRecord(input, syntax, reader, length);
    else {
      while (!input.holds(length + RECORD_HEAD_BYTES)) yield;
      // Where bytes were lost, the records that follow lie inside the length that this one claims.
      const own = leadsOn(input.peek(length + RECORD_HEAD_BYTES), length, syntax)
        ? length
        : yield* cutAt(input, syntax, length);
      const { position } = input;
      const rest = reader.record(input.peek(own), length);
      if (rest) yield* rest;
      // A reader that has moved the input has dealt with all that it passed.
      if (input.position === position) input.advance(own);
    }
  }
}

/** Hands on each record in bytes that are all at hand. */
export function forEachRecord(bytes: Uint8Array, syntax: RecordSyntax, take: (record: Uint8Array) => void): void {
  const input = new ByteWindow();
  input.write(bytes);
  input.closed = true;
  // With all its input there, the reader never waits.
  readRecords(input, syntax, { record: (record) => void take(record), junk: () => undefined }).next();
}

export function leadsOn(bytes: Uint8Array, length: number, syntax: RecordSyntax): boolean {
  if (bytes.length <= length) return bytes.length === length;
  return syntax.lengthAt(bytes, length) > 0 || syntax.evidenceAt(bytes, 0, length) === EVIDENCE.proof;
}

/** Returns how many bytes of a record come before the next chain or the end of the input. */
function* cutAt(input: ByteWindow, syntax: RecordSyntax, length: number): Reader<number> {
  const end = Math.min(length, input.available);
  return (yield* findChain(input, syntax, 1, end)) ?? end;
}

function* skipJunk(input: ByteWindow, syntax: RecordSyntax, reader: RecordReader): Reader {
  const [offset, start] = [input.offset, input.position];
  const mayBeAppended = mayStartStream(input.peek(RECORD_HEAD_BYTES));
  const head = mayBeAppended ? copyOf(yield* input.look(APPENDED_HEAD_BYTES)) : undefined;
  input.advance(1);
  yield* skipToChain(input, syntax, Number.POSITIVE_INFINITY);
  const length = input.position - start;
  yield* reader.junk(offset, length, head?.subarray(0, length)) ?? [];
}

/** The record is searched as it goes by, and is junk if a chain starts inside it. */
function* skipLongRecord(input: ByteWindow, syntax: RecordSyntax, reader: RecordReader, length: number): Reader {
  const [offset, start] = [input.offset, input.position];
  yield* reader.record(input.peek(RECORD_HEAD_BYTES), length) ?? [];
  input.advance(1);
  if (yield* skipToChain(input, syntax, start + length)) yield* reader.junk(offset, input.position - start) ?? [];
}

/** Moves on to the next chain, to the position `limit` or to the end. Says whether it found a chain. */
function* skipToChain(input: ByteWindow, syntax: RecordSyntax, limit: number): Reader<boolean> {
  while (input.position < limit) {
    while (!input.holds(1)) yield;
    const reach = Math.min(input.available, limit - input.position);
    if (reach === 0) break;
    const found = yield* findChain(input, syntax, 0, reach);
    input.advance(found ?? reach);
    if (found !== undefined) return true;
  }
  return false;
}

/** Returns the first distance from `from` to before `to` at which a chain of records starts. */
function* findChain(input: ByteWindow, syntax: RecordSyntax, from: number, to: number): Reader<number | undefined> {
  let bytes = input.peek(input.available);
  for (let at = from; at < to; ) {
    const found = chainAt(bytes, at, syntax, input.closed);
    if (found === 'yes') return at;
    if (found === 'no') at++;
    else {
      yield;
      bytes = input.peek(input.available);
    }
  }
  return undefined;
}

function chainAt(bytes: Uint8Array, start: number, syntax: RecordSyntax, isEnd: boolean): 'yes' | 'no' | 'wait' {
  let evidence = EVIDENCE.none;
  for (let records = 0, at = start; records < MAX_CHAIN; records++) {
    if (at + RECORD_HEAD_BYTES > bytes.length && !isEnd) return 'wait';
    // A record that ends just where the input does is no chance.
    if (at === bytes.length) return 'yes';
    const length = syntax.lengthAt(bytes, at);
    if (length === 0 || length > MAX_RESYNC_BYTES) return 'no';
    if (at + length > bytes.length) return isEnd ? 'no' : 'wait';
    evidence += syntax.evidenceAt(bytes, at, length);
    if (evidence === EVIDENCE.none) return 'no';
    if (evidence >= EVIDENCE.proof) return 'yes';
    at += length;
  }
  return 'no';
}
