import { spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { MeasureAppended } from '../appended-stream.js';
import { MAX_RECORD_BYTES, type RecordReader, readRecords } from '../records.js';
import { StreamWriter } from '../stream-writer.js';
import { UnitWriter } from '../unit-writer.js';
import { AVI_SYNTAX, CHUNK_HEADER_BYTES, chunkSize, isChunk, streamAt } from './chunks.js';
import type { AviStream } from './probe.js';

// This file turns the chunks of one stream into packets. No chunk has a timestamp: its time is its place in the stream.

/** A writer that cannot go back to its header leaves one of these as the file's size, and a length that means nothing. */
const NO_SIZES = [0, 0xffffffff];

export class AviDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #stream: AviStream;
  readonly #writer: UnitWriter | StreamWriter;
  #ticks = 0;
  /** After a hole the count of chunks is short by an unknown number, and so tells no time. */
  #hasHole = false;
  /** The latest RIFF part claims to end at this position of the input. */
  #end = 0;
  #isUnclosed = false;

  constructor(input: ByteWindow, output: ByteWindow, stream: AviStream, measure: MeasureAppended) {
    this.#input = input;
    this.#stream = stream;
    this.#writer = stream.isFramed
      ? new StreamWriter(input, output, measure)
      : new UnitWriter(input, output, stream.config, measure);
  }

  *demux(): Reader {
    const writer = this.#writer;
    yield* readRecords(this.#input, AVI_SYNTAX, this);
    const { ticks, tickSeconds, tickBytes } = this.#stream;
    if (this.#isUnclosed || !ticks || !tickSeconds) return writer.finish(undefined);
    // A count of chunks is exact. One of bytes is rounded, and is believed only of a file with other signs of a loss.
    const isBelieved = tickBytes === 0 || this.#hasHole || this.#end > this.#input.position;
    const lacking = isBelieved ? Math.max(0, ticks - this.#ticks) : 0;
    if (writer instanceof StreamWriter) writer.finish({ seconds: lacking * tickSeconds });
    else
      writer.finish(
        lacking > 0 ? { position: this.#end, seconds: undefined, units: tickBytes ? undefined : lacking } : 'reached',
      );
  }

  record(chunk: Uint8Array, length: number): undefined {
    const size = chunkSize(chunk, 0);
    if (spells(chunk, 0, 'RIFF')) this.#end = this.#input.position + CHUNK_HEADER_BYTES + size;
    this.#isUnclosed ||= isChunk(chunk, 0, 'RIFFAVI ') && NO_SIZES.includes(size);
    if (streamAt(chunk, 0) === this.#stream.id && spells(chunk, 2, 'wb')) this.#audioChunk(chunk, size);
    // Only the byte that pads the last chunk may be absent.
    if (chunk.length >= length - (size % 2) || length > MAX_RECORD_BYTES) return;
    this.#writer.shortRecord(chunk.length, length);
    this.#hasHole ||= chunk.length < this.#input.available;
  }

  junk(offset: number, length: number, head?: Uint8Array): undefined {
    this.#writer.junk(offset, length, 'no AVI chunk can be read here', head);
    this.#hasHole = true;
  }

  #audioChunk(chunk: Uint8Array, size: number): void {
    const [writer, { tickBytes, tickSeconds }] = [this.#writer, this.#stream];
    const own = Math.max(0, Math.min(size, chunk.length - CHUNK_HEADER_BYTES));
    const from = Math.min(CHUNK_HEADER_BYTES, chunk.length);
    const isTimed = !this.#hasHole && tickBytes === 0 && tickSeconds > 0;
    if (writer instanceof StreamWriter) writer.piece(from, own, { timestamp: undefined });
    else if (own < size) writer.cut(from, own, 1);
    else if (size > 0) writer.unit(from, size, isTimed ? this.#ticks * tickSeconds : undefined);
    this.#ticks += tickBytes ? own / tickBytes : Number(own === size);
  }
}
