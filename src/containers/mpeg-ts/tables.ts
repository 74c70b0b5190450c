// This file reads the program association table (PAT) and program map tables (PMT), which say what each PID carries.
import crc32mpeg2 from 'crc/calculators/crc32mpeg2';
import { bigEndian, byteAt, concat } from '../../bits/bytes.js';

export interface ElementaryStream {
  program: number;
  streamType: number;
  /** This PID carries the program's clock reference (PCR), and flags where that starts again. */
  clockPid: number;
  /** These are the tags of the stream's descriptors. */
  descriptors: number[];
}

const PAT_PID = 0;
const PAT = 0;
const PMT = 2;
const STUFFING = 0xff;
const CRC_BYTES = 4;
const LAST_SECTION_AT = 7;
const SECTION_SYNTAX_INDICATOR = 0x80;
/** A section without this flag announces a table that does not apply yet. */
const CURRENT_NEXT_INDICATOR = 0x01;

export class Tables {
  /** This holds the elementary streams by PID, in the order of the tables. */
  readonly streams = new Map<number, ElementaryStream>();
  /** This holds, for each PID that carries a table, the part of a section that has arrived. */
  readonly #partial = new Map<number, Uint8Array | undefined>([[PAT_PID, undefined]]);

  /** A new PAT has dropped each of these programs for another. */
  readonly successors = new Map<number, number>();
  #programs: number[] = [];

  /** Says whether the map of every program has come. */
  get isComplete(): boolean {
    const mapped = new Set([...this.streams.values()].map(({ program }) => program));
    return mapped.size > 0 && this.#programs.every((program) => mapped.has(program));
  }

  carries(pid: number): boolean {
    return this.#partial.has(pid);
  }

  /** Adds a packet's payload. Returns false if it ends a section whose CRC does not match, which is then ignored. */
  add(pid: number, payload: Uint8Array, startsUnit: boolean): boolean {
    const pointer = startsUnit ? byteAt(payload, 0) : payload.length;
    const before = this.#partial.get(pid);
    const ended =
      !before || this.#takeSections(pid, concat([before, payload.subarray(startsUnit ? 1 : 0, 1 + pointer)]));
    return (!startsUnit || this.#takeSections(pid, payload.subarray(1 + pointer))) && ended;
  }

  #takeSections(pid: number, given: Uint8Array): boolean {
    let [bytes, isIntact] = [given, true];
    for (
      let length = sectionLength(bytes);
      bytes.length > 0 && bytes[0] !== STUFFING && length <= bytes.length;
      length = sectionLength(bytes)
    ) {
      const section = bytes.subarray(0, length);
      const hasCrc = (byteAt(section, 1) & SECTION_SYNTAX_INDICATOR) !== 0;
      if (hasCrc && crc32mpeg2(section) !== 0) isIntact = false;
      else if (hasCrc && byteAt(section, 5) & CURRENT_NEXT_INDICATOR)
        this.#readSection(pid, section.subarray(0, -CRC_BYTES));
      bytes = bytes.subarray(length);
    }
    this.#partial.set(pid, bytes.length > 0 && bytes[0] !== STUFFING ? bytes : undefined);
    return isIntact;
  }

  #setPrograms(programs: number[]): void {
    const added = programs.filter((program) => !this.#programs.includes(program));
    const dropped = this.#programs.filter((program) => !programs.includes(program));
    for (const [at, program] of added.entries()) {
      this.successors.delete(program);
      if (at < dropped.length) this.successors.set(dropped[at] as number, program);
    }
    for (const [pid, { program }] of this.streams) if (dropped.includes(program)) this.streams.delete(pid);
    this.#programs = programs;
  }

  #readSection(pid: number, section: Uint8Array): void {
    const field = (at: number, bits: number): number => bigEndian(section, at, 2) & ((1 << bits) - 1);
    if (pid === PAT_PID && section[0] === PAT) {
      const programs: number[] = [];
      for (let at = 8; at + 4 <= section.length; at += 4) {
        // Program 0 points to network data.
        if (field(at, 16) === 0) continue;
        programs.push(field(at, 16));
        if (!this.carries(field(at + 2, 13))) this.#partial.set(field(at + 2, 13), undefined);
      }
      // A table of several sections lists only some programs in each.
      const isWhole = byteAt(section, LAST_SECTION_AT) === 0;
      this.#setPrograms(isWhole ? programs : [...new Set([...this.#programs, ...programs])]);
    } else if (section[0] === PMT) {
      const program = field(3, 16);
      const listed = new Map<number, ElementaryStream>();
      for (let at = 12 + field(10, 12); at + 5 <= section.length; at += 5 + field(at + 3, 12)) {
        const descriptors: number[] = [];
        for (
          let inner = at + 5;
          inner < Math.min(section.length, at + 5 + field(at + 3, 12));
          inner += 2 + byteAt(section, inner + 1)
        )
          descriptors.push(byteAt(section, inner));
        listed.set(field(at + 1, 13), {
          program,
          clockPid: field(8, 13),
          streamType: byteAt(section, at),
          descriptors,
        });
      }
      for (const [known, stream] of this.streams) if (stream.program === program) this.streams.delete(known);
      for (const [known, stream] of listed) this.streams.set(known, stream);
    }
  }
}

export function sectionLength(bytes: Uint8Array): number {
  return 3 + (bigEndian(bytes, 1, 2) & 0xfff);
}
