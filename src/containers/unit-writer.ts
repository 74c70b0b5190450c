// A container without an index meets its units as it goes. This file hands them on, and estimates those that are lost,
// for the places where no later timestamp will count them.

import { ByteWindow } from '../items/byte-window.js';
import { type Basis, CUT_OFF } from '../items/loss.js';
import type { Continuity, TrackConfig } from '../items/packet.js';
import { count } from '../text/words.js';
import { appendedWords, type MeasureAppended } from './appended-stream.js';

/** A file that claims to lack more units than this, which is a day at 48 kHz, is believed only to lack one. */
const MAX_LACKING_UNITS = 4_050_000;

/** A file's own header says that it ends at this position of the input, and perhaps at this time. */
export interface ClaimedEnd {
  position: number;
  /** Some writers give the time of the end here, and others the time from the start. */
  seconds: number | undefined;
  /** The header counts this many units that never came. */
  units?: number | undefined;
}

/** These bytes were taken off the front of every unit, and the file holds them once, at `offset`. */
export interface StrippedHeader {
  bytes: Uint8Array;
  offset: number;
}

export class UnitWriter {
  config: TrackConfig;
  strippedHeader: StrippedHeader | undefined;
  /** The file states its duration, so it is no piece of a live stream, and its clock starts at 0. */
  startsAtZero = false;
  readonly #input: ByteWindow;
  readonly #output: ByteWindow;
  readonly #measureAppended: MeasureAppended;
  /** The next unit that has a timestamp gets this. */
  #continuity: Continuity | undefined;
  #units = 0;
  /** The first unit lies at this position of the input, less any junk before it. */
  #start: number | undefined;
  /** These are the first timestamp and the last, each with the number of units that came before it. */
  #first: { units: number; timestamp: number } | undefined;
  #last = { units: 0, timestamp: 0 };
  /** Junk is not part of the bytes by which a unit's share of the file is measured. */
  #junkBytes = 0;
  /** This many units are estimated to be lost since the last timestamp, if there has been a fault. */
  #uncounted: number | undefined;
  /** The last record whose units were cut stands at this position of the input. */
  #lastCutAt: number | undefined;
  #trailingJunk: { offset: number; length: number; detail: string } | undefined;
  /** A cut unit waits here, since all that the file lacks is counted with it if it is the last. */
  #cut: { rest: ByteWindow; units: number } | undefined;
  #endsInRecord = false;

  constructor(input: ByteWindow, output: ByteWindow, config: TrackConfig, measureAppended: MeasureAppended) {
    this.#input = input;
    this.#measureAppended = measureAppended;
    this.#output = output;
    this.config = config;
  }

  /** Says whether there has been a fault that no timestamp has followed. */
  get hasUncountedLoss(): boolean {
    return this.#uncounted !== undefined;
  }

  /** Hands on the unit that lies `from` bytes ahead in the input. */
  unit(from: number, length: number, timestamp: number | undefined): void {
    const [input, output, { config, strippedHeader }] = [this.#input, this.#output, this];
    const continuity = timestamp === undefined ? undefined : this.#continuity;
    if (timestamp !== undefined) this.#keepTime(timestamp);
    this.#start ??= input.position - this.#junkBytes;
    this.#units++;
    if (strippedHeader) {
      const [whole, offset] = [strippedHeader.bytes.length + length, input.offsetAt(from)];
      output.startPacket({ kind: 'unit', timestamp, continuity, length: whole, config, offset });
      output.write(strippedHeader.bytes, strippedHeader.offset);
    } else output.startPacket({ kind: 'unit', timestamp, continuity, length, config });
    input.copyTo(output, from, length);
  }

  /** Hands on the `length` bytes that are left of some units, `from` bytes ahead in the input. */
  cut(from: number, length: number, units: number): void {
    const input = this.#input;
    if (input.closed && from + length === input.available) {
      this.#cut = { rest: new ByteWindow(), units };
      input.copyTo(this.#cut.rest, from, length);
      return;
    }
    this.#uncounted = (this.#uncounted ?? 0) + units;
    this.#lastCutAt = input.position;
    this.#output.startPacket({
      kind: 'cut',
      length,
      detail: 'its end is lost',
      loss: { basis: 'bytes', frames: units },
    });
    input.copyTo(this.#output, from, length);
  }

  /**
   * Hands on a record that has only `own` of its `length` bytes before the next one starts. Whatever its own track, the
   * bytes that are gone may have held units.
   */
  shortRecord(own: number, length: number): void {
    const input = this.#input;
    this.#endsInRecord = own === input.available;
    if (this.#endsInRecord || this.#lastCutAt === input.position) return;
    this.unreadable(
      input.offset,
      own,
      'bytes are lost here, or a size is wrong',
      this.#unitsIn(length - own),
      'header',
    );
  }

  /** Hands on the junk that lies just before the input. */
  junk(offset: number, length: number, detail: string, head?: Uint8Array): void {
    const loss = head && this.#measureAppended(head, length);
    this.#junkBytes += length;
    if (loss) this.#output.startPacket({ kind: 'unreadable', offset, length, detail: appendedWords(offset), loss });
    else if (this.#input.closed && this.#input.available === 0) this.#trailingJunk = { offset, length, detail };
    else this.unreadable(offset, length, detail, this.#unitsIn(length));
  }

  /** Hands on a stretch that held about this many units. */
  unreadable(offset: number, length: number, detail: string, units: number, basis: Basis = 'bytes'): void {
    this.#uncounted = (this.#uncounted ?? 0) + units;
    const timestamp = this.startsAtZero && this.#units === 0 ? 0 : undefined;
    this.#output.startPacket({ kind: 'unreadable', offset, length, detail, loss: { basis, frames: units }, timestamp });
  }

  /** Records that another file begins at the input, with a clock of its own. */
  join(): void {
    const [input, output] = [this.#input, this.#output];
    this.#continuity = 'flagged';
    // A server starts afresh for each connection, which is no fault of the stream.
    const isReconnection = [...input.events, ...output.events].some(({ event }) => event.code === 'connection-lost');
    if (!isReconnection) output.addEvent({ code: 'joined-files', offset: input.offset, length: 0 });
  }

  /** Hands on what is wrong with the end of the input. `reached` says that all the audio is known to have come. */
  finish(claimed: ClaimedEnd | 'reached' | undefined): void {
    const [junk, cut] = [this.#trailingJunk, this.#cut];
    const lacking = typeof claimed === 'object' ? this.#unitsUpTo(claimed, junk?.length ?? 0) : 0;
    const basis =
      typeof claimed === 'object' && lacking > 0 && claimed.position > this.#input.position ? 'header' : 'bytes';
    if (junk)
      this.unreadable(junk.offset, junk.length, junk.detail, claimed ? lacking : this.#unitsIn(junk.length), basis);
    else if (cut || lacking > 0) {
      const { rest, units } = cut ?? { rest: this.#input, units: 0 };
      const detail =
        lacking > units
          ? `the file is about ${count(lacking, 'frame')} shorter than it claims`
          : 'the file ends inside it';
      const loss = {
        basis,
        frames: Math.max(lacking, units),
        lowerBound: claimed !== 'reached' && lacking === 0,
      } as const;
      this.#output.startPacket({ kind: 'cut', length: rest.available, detail, loss });
      rest.forward(this.#output, rest.available);
    } else if (this.#endsInRecord && !claimed) {
      // The tracks take turns, so audio was still to come, though nothing says how much.
      const detail = "the file ends inside another track's data";
      this.#output.startPacket({ kind: 'cut', length: 0, detail, loss: CUT_OFF });
    }
  }

  #keepTime(timestamp: number): void {
    if (this.#continuity) this.#first = undefined;
    this.#continuity = undefined;
    this.#uncounted = undefined;
    this.#first ??= { units: this.#units, timestamp };
    this.#last.units = this.#units;
    this.#last.timestamp = timestamp;
  }

  /** Returns how many units this many bytes of the file have held so far. */
  #unitsIn(bytes: number): number {
    const span = this.#input.position - this.#junkBytes - (this.#start ?? Number.POSITIVE_INFINITY);
    return span > 0 ? Math.round((bytes * this.#units) / span) : 0;
  }

  /** Returns how many units lie between the last and the end that the file claims. */
  #unitsUpTo({ position, seconds, units: counted }: ClaimedEnd, junkBytes: number): number {
    if (counted !== undefined) return counted > MAX_LACKING_UNITS ? 1 : Math.max(0, counted - (this.#uncounted ?? 0));
    const [first, last] = [this.#first, this.#last];
    const bytes = position - (this.#input.position - junkBytes);
    if (bytes <= 0) return 0;
    const unitSeconds = first ? (last.timestamp - first.timestamp) / (last.units - first.units) : 0;
    const hasPace = first && seconds !== undefined && unitSeconds > 0;
    const byBytes = this.#unitsIn(bytes);
    const byClock = (hasPace ? [seconds, first.timestamp + seconds] : []).map(
      (end) => Math.round((end - last.timestamp) / unitSeconds) - (this.#units - last.units) - (this.#uncounted ?? 0),
    );
    const [units = byBytes] = byClock.sort((a, b) => Math.abs(a - byBytes) - Math.abs(b - byBytes));
    return units > MAX_LACKING_UNITS ? 1 : Math.max(0, Math.min(units, bytes));
  }
}
