// The time-to-sample table (stts) gives the durations of samples as runs of equal ones.

import { bigEndian } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { type Box, MAX_TABLE_BYTES } from './boxes.js';

const ENTRY_BYTES = 8;
/** The version, the flags and the count take this many bytes. */
const FIRST_ENTRY_AT = 8;

/** Both values are in ticks. */
export interface SampleTime {
  start: number;
  duration: number;
}

/** Gives the time of each sample. The audio does not depend on the table, so a damaged one just ends early. */
export function sampleTimes(file: RandomAccess, stts: Box | undefined): Generator<SampleTime, undefined> {
  return timesIn(entriesOf(file, stts));
}

/** Returns the sum of all durations in the table. */
export function totalTicks(file: RandomAccess, stts: Box | undefined): number {
  const entries = entriesOf(file, stts);
  let ticks = 0;
  for (let entry = 0; entry + ENTRY_BYTES <= entries.length; entry += ENTRY_BYTES)
    ticks += bigEndian(entries, entry, 4) * bigEndian(entries, entry + 4, 4);
  return ticks;
}

function entriesOf(file: RandomAccess, table: Box | undefined): Uint8Array {
  if (!table) return new Uint8Array();
  const start = table.body + FIRST_ENTRY_AT;
  return file.read(start, Math.max(0, Math.min(table.end - start, MAX_TABLE_BYTES)));
}

function* timesIn(entries: Uint8Array): Generator<SampleTime, undefined> {
  for (let entry = 0, time = 0; entry + ENTRY_BYTES <= entries.length; entry += ENTRY_BYTES) {
    const duration = bigEndian(entries, entry + 4, 4);
    for (let left = bigEndian(entries, entry, 4); left > 0; left--, time += duration) yield { start: time, duration };
  }
}

/** Yields the time of each sample of a track run, which begins at `start`. */
export function* runTimes(start: number, durationOf: (sample: number) => number): Generator<SampleTime, undefined> {
  for (let sample = 0, time = start; ; sample++) {
    const duration = durationOf(sample);
    yield { start: time, duration };
    time += duration;
  }
}

/** Reads the decode time (tfdt) with which a track fragment begins. */
export function fragmentStart(file: RandomAccess, tfdt: Box | undefined): number | undefined {
  const fields = tfdt && file.read(tfdt.body, 12);
  return fields && bigEndian(fields, 4, fields[0] === 1 ? 8 : 4);
}

/** Each of several joined files counts its time from its own start. This clock lets it run on from one to the next. */
export class JoinedClock {
  /** The current file has lost its end. The next may be its download begun again, which a clock that goes back shows. */
  isCut = false;
  #offset: number | undefined = 0;
  #last: number | undefined;
  #step = 0;

  restart(): void {
    if (this.#last !== undefined && !this.isCut) this.#offset = undefined;
    this.isCut = false;
  }

  /** Returns the time in the whole input for a time in the current file. */
  timeOf(seconds: number): number {
    this.#offset ??= (this.#last ?? 0) + this.#step - seconds;
    const time = seconds + this.#offset;
    this.#step = time - (this.#last ?? time);
    this.#last = time;
    return time;
  }
}
