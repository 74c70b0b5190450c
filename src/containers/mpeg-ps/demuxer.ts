import { allZero } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { forEachRecord, type RecordReader, readRecords } from '../records.js';
import type { StreamWriter } from '../stream-writer.js';
import { isAudioId, PS_SYNTAX, pesPayload, streamIdAt } from './syntax.js';

// This file joins the packets of one audio stream, and follows it if its id changes.

/** A stream that sends nothing within this many bytes has ended. */
const SILENT_BYTES = 2 * 1024 * 1024;
/** A download that was given its room in advance may begin with at least this many zeros, as no packet does. */
const MIN_ZEROS = 16;

export class ProgramDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #writer: StreamWriter;
  #id: number;
  /** Audio packets with these ids have come. */
  readonly #seen = new Set<number>();
  /** A capture can start at any byte, so a part of a packet is no damage at this position. */
  #start: number | undefined;
  #lacksStart = false;

  constructor(input: ByteWindow, writer: StreamWriter, id: number) {
    this.#input = input;
    this.#writer = writer;
    this.#id = id;
    this.#start = allZero(input.peek(MIN_ZEROS), 0, MIN_ZEROS) ? undefined : input.position;
  }

  *demux(): Reader {
    yield* readRecords(this.#input, PS_SYNTAX, this);
    this.#writer.finish();
  }

  record(unit: Uint8Array, length: number): Reader | undefined {
    const id = streamIdAt(unit, 0);
    if (isAudioId(id) && !this.#seen.has(id)) return this.#meet(id, unit, length);
    if (id === this.#id) {
      const { from, timestamp } = pesPayload(unit);
      this.#writer.piece(from, unit.length - from, { timestamp, lacksStart: this.#lacksStart });
      this.#lacksStart = false;
    }
    if (unit.length < length) this.#writer.shortRecord(unit.length);
    return undefined;
  }

  junk(offset: number, length: number, head?: Uint8Array): undefined {
    if (this.#input.position - length === this.#start) this.#lacksStart = true;
    else this.#writer.junk(offset, length, 'no packet of the program stream can be read here', head);
  }

  /** A stream that begins only where the track has ended is that track, under another id. */
  *#meet(id: number, unit: Uint8Array, length: number): Reader {
    let goesOn = !this.#seen.has(this.#id);
    this.#seen.add(id);
    if (!goesOn) {
      forEachRecord(yield* this.#input.look(SILENT_BYTES), PS_SYNTAX, (later) => {
        goesOn ||= streamIdAt(later, 0) === this.#id;
      });
    }
    if (!goesOn) this.#id = id;
    this.record(unit, length);
  }
}
