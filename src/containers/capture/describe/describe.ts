import { Column } from '../../../bits/column.js';
import type { RandomAccess } from '../../../items/source.js';
import type { TransportEvent } from '../../../items/transport-event.js';
import { clock } from '../../../text/numbers.js';
import { count } from '../../../text/words.js';
import { withMediaFolded } from '../../outline/chain.js';
import type { Blame, ByteSpan, ContainerMap, Describe, Part } from '../../outline/part.js';
import { blameOn, bulk, opaque, partGroup, unlessEmpty, unreadable } from '../../outline/part.js';
import { syntaxOfFile } from '../demuxer.js';
import type { CapturedPacket, CaptureSyntax } from '../files/records.js';
import { PacketLayers } from './layers.js';

// A capture describes itself by its records. Around a frame lie the records that carry it, with the layers in each.

const SIGNATURE_BYTES = 16;

export const describe: Describe = (file) => new CaptureMap(file);

class CaptureMap implements ContainerMap {
  readonly #file: RandomAccess;
  readonly #syntax: CaptureSyntax;
  /** Nothing marks the start of a record, so they are listed from the first on, as far as is needed. One more start ends the last. */
  readonly #starts = new Column(Float64Array);
  /** These say what the syntax made of each record. One without a packet has the number 0. */
  readonly #numbers = new Column(Uint32Array);
  readonly #linkTypes = new Column(Uint32Array);
  readonly #flags = new Column(Uint32Array);
  readonly #dataAt = new Column(Uint8Array);
  readonly #dataLengths = new Column(Uint32Array);
  readonly #seconds = new Column(Float64Array);
  #packets = 0;
  #firstSeconds: number | undefined;

  constructor(file: RandomAccess) {
    this.#file = file;
    this.#syntax = syntaxOfFile(file.read(0, SIGNATURE_BYTES));
    this.#starts.push(0);
  }

  outline(): Iterable<Part> {
    return withMediaFolded('packets', this.#file.size, (start) => this.#recordsFrom(start));
  }

  around(offset: number, audio: readonly ByteSpan[]): Part[] {
    const record = this.#recordAt(offset);
    return record === undefined ? [] : [this.#partOf(record, audio)];
  }

  blame({ code, offset }: TransportEvent): Blame | undefined {
    return code === 'lost-packets' ? blameOn(this.around(offset, [])[0], 'sequence_number') : undefined;
  }

  *#recordsFrom(first: number): Generator<Part> {
    for (let start = first; start < this.#file.size; ) {
      const record = this.#recordAt(start);
      if (record === undefined) return yield unreadable({ start, end: this.#file.size }, 'record');
      yield this.#partOf(record, []);
      start = this.#starts.at(record + 1);
    }
  }

  #recordAt(offset: number): number | undefined {
    const [file, starts] = [this.#file, this.#starts];
    for (let start = starts.at(starts.length - 1); start <= offset; ) {
      const length = start < file.size ? this.#syntax.lengthOf(file.read(start, SIGNATURE_BYTES)) : 0;
      if (length === 0) return undefined;
      this.#keep(
        starts.length - 1,
        start,
        this.#syntax.read({ bytes: file.read(start, length), offset: start, snapped: 0 }),
      );
      start += length;
      starts.push(start);
    }
    return starts.floor(offset);
  }

  #keep(record: number, start: number, packet: CapturedPacket | undefined): void {
    if (!packet) return;
    const { linkType, seconds, flags = 0, data } = packet;
    this.#firstSeconds ??= seconds;
    this.#numbers.set(record, ++this.#packets);
    this.#linkTypes.set(record, linkType);
    this.#flags.set(record, flags);
    this.#dataAt.set(record, data.offset - start);
    this.#dataLengths.set(record, data.bytes.length);
    this.#seconds.set(record, (seconds ?? Number.NaN) - (this.#firstSeconds ?? 0));
  }

  #partOf(record: number, audio: readonly ByteSpan[]): Part {
    const [file, number, seconds] = [this.#file, this.#numbers.at(record), this.#seconds.at(record)];
    const span = { start: this.#starts.at(record), end: this.#starts.at(record + 1) };
    if (!number) return opaque(record ? 'block' : 'file_header', span);
    const offset = span.start + this.#dataAt.at(record);
    const parts = (): Part[] => {
      const data = { bytes: file.read(offset, this.#dataLengths.at(record)), offset, snapped: 0 };
      return [
        opaque('record_header', { start: span.start, end: offset }, `${count(data.bytes.length, 'byte')} captured`),
        ...new PacketLayers(file, audio).of({
          linkType: this.#linkTypes.at(record),
          flags: this.#flags.at(record),
          seconds,
          data,
        }),
        ...unlessEmpty('record_trailer', { start: offset + data.bytes.length, end: span.end }),
      ];
    };
    return bulk(partGroup('packet', span, parts, `number ${number}${seconds >= 0 ? `, at ${clock(seconds)}` : ''}`));
  }
}
