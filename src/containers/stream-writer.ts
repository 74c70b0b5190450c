import type { ByteWindow } from '../items/byte-window.js';
import { CUT_OFF, type LossEvidence } from '../items/loss.js';
import type { StreamPacket } from '../items/packet.js';
import { appendedWords, type MeasureAppended } from './appended-stream.js';

// A container may hold a stream that has a framing of its own, cut at any byte. This file joins the pieces, and marks the holes.

/** Less junk than this at the end of a file may only fill up a disk's block. */
const MIN_TAIL_BYTES = 4096;

export class StreamWriter {
  readonly #input: ByteWindow;
  readonly #output: ByteWindow;
  readonly #measureAppended: MeasureAppended;
  #endsInRecord = false;

  constructor(input: ByteWindow, output: ByteWindow, measureAppended: MeasureAppended) {
    this.#input = input;
    this.#output = output;
    this.#measureAppended = measureAppended;
  }

  /** Hands on the piece that lies `from` bytes ahead in the input. */
  piece(from: number, length: number, timing: Omit<StreamPacket, 'kind'>): void {
    if (length <= 0) return;
    this.#output.startPacket({ kind: 'stream', ...timing });
    this.#input.copyTo(this.#output, from, length);
  }

  /** Hands on a record that has only `own` bytes. Whatever its own track, the bytes that are gone may have held audio. */
  shortRecord(own: number): void {
    const input = this.#input;
    this.#endsInRecord = own === input.available;
    if (this.#endsInRecord) return;
    const detail = 'bytes are lost here, or a size is wrong';
    this.#output.addEvent({ code: 'junk', offset: input.offset, length: 0, detail });
  }

  junk(offset: number, length: number, detail: string, head?: Uint8Array): void {
    const appended = head && this.#measureAppended(head, length);
    // No later timestamp will count what a long run of junk at the end has replaced.
    const isTail = length >= MIN_TAIL_BYTES && this.#input.closed && this.#input.available === 0;
    const about = appended
      ? { detail: appendedWords(offset), evidence: [appended] }
      : { detail, ...(isTail && { evidence: [CUT_OFF] }) };
    this.#output.addEvent({ code: 'junk', offset, length, ...about });
  }

  /** `lacking` is what a header shows to be gone from the end. It is 0 where all the audio is known to have come. */
  finish(lacking?: { seconds: number }): void {
    if (lacking ? lacking.seconds <= 0 : !this.#endsInRecord) return;
    const loss: LossEvidence = lacking ? { basis: 'header', ...lacking } : CUT_OFF;
    const detail = lacking ? 'the file is shorter than it claims' : 'the file ends inside a packet';
    this.#output.addEvent({ code: 'truncated-frame', offset: this.#input.offset, length: 0, detail, evidence: [loss] });
  }
}
