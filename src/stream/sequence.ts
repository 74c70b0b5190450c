import type { ByteWindow } from './byte-window.js';
import { receptionOf, type SuperFrame } from './dabplus/super-frame.js';
import type { Frame, FrameContent, Gap, GapCode, Item, Place, RootCause, TagCode, TagFields } from './items.js';

/** Remarks wait for the end of a run of junk, unless there are more than this. */
const MAX_WAITING_REMARKS = 4096;

/** Gives items their number and time, joins runs of junk, and hands them on in order. */
export class Sequence {
  frameCount = 0;
  readonly #emit: (item: Item) => void;
  #junk: Gap | undefined;
  // Time is samples over rate since the last change of rate, since a sum of durations would drift.
  #epoch = 0;
  #samples = 0;
  #rate = 0;

  constructor(emit: (item: Item) => void) {
    this.#emit = emit;
  }

  get #time(): number {
    return this.#rate ? this.#epoch + this.#samples / this.#rate : this.#epoch;
  }

  frame(input: ByteWindow, content: FrameContent, causedBy?: RootCause): void {
    this.notes(input);
    const { sampleRate, samplesPerBlock } = content.config;
    if (sampleRate && sampleRate !== this.#rate) {
      this.#epoch = this.#time;
      this.#samples = 0;
      this.#rate = sampleRate;
    }
    const samples = this.#rate ? content.blockCount * samplesPerBlock : 0;
    const frame: Frame = {
      kind: 'frame',
      index: this.frameCount,
      offset: input.offset,
      length: content.bytes.length,
      time: this.#time,
      duration: samples && samples / this.#rate,
      runs: input.runs(content.bytes.length),
      causedBy,
      bytes: content.bytes,
      context: content.context,
      header: content.header,
      config: content.config,
      blockCount: content.blockCount,
      blocks: content.blocks,
      crcStatus: content.crcStatus,
      crcChecks: content.crcChecks,
      problems: content.problems,
    };
    input.advance(frame.length);
    this.#send(frame);
    this.frameCount++;
    this.#samples += samples;
  }

  /** It is not consumed, since its units come next. */
  superFrame(input: ByteWindow, superFrame: SuperFrame): void {
    const { bytes } = superFrame;
    this.#send({
      kind: 'structure',
      bytes,
      superFrame,
      ...receptionOf(superFrame),
      ...this.#take(input, 0),
      length: bytes.length,
    });
  }

  /** Lets time go by that no frame accounts for. */
  pass(seconds: number): void {
    this.#epoch += seconds;
  }

  tag(input: ByteWindow, code: TagCode, bytes: Uint8Array, fields: TagFields): void {
    this.#send({ kind: 'tag', code, bytes, fields, ...this.#take(input, bytes.length) });
  }

  gap(input: ByteWindow, code: GapCode, length: number, detail?: string): void {
    this.#send({ kind: 'gap', code, detail, ...this.#take(input, length) });
  }

  junk(input: ByteWindow, length: number): void {
    if (input.remarks.length > MAX_WAITING_REMARKS) this.notes(input);
    if (this.#junk) {
      this.#junk.length += length;
      input.advance(length);
    } else {
      const code = this.frameCount ? 'junk' : 'leading-junk';
      this.#junk = { kind: 'gap', code, detail: undefined, ...this.#take(input, length) };
    }
  }

  /** Hands on what wrappers took out before the window's next byte. */
  notes(input: ByteWindow): void {
    if (input.remarks.length === 0) return;
    for (const { remark } of input.takeRemarks(input.position)) {
      this.#send({ kind: 'note', ...remark, index: this.frameCount, time: this.#time });
    }
  }

  /** Hands on a run of junk that was still growing. */
  flush(): void {
    const junk = this.#junk;
    this.#junk = undefined;
    if (junk) this.#emit(junk);
  }

  #take(input: ByteWindow, length: number): Place {
    this.notes(input);
    const place = { index: this.frameCount, offset: input.offset, length, time: this.#time };
    input.advance(length);
    return place;
  }

  #send(item: Item): void {
    this.flush();
    this.#emit(item);
  }
}
