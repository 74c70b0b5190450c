import type { ByteWindow } from './byte-window.js';
import { receptionOf, type SuperFrame } from './dabplus/super-frame.js';
import {
  type Frame,
  type FrameContent,
  type Gap,
  type GapCode,
  hasProblem,
  type Item,
  type Place,
  type RootCause,
  type TagCode,
  type TagFields,
} from './items.js';
import { isHole } from './origins.js';
import type { Broadcast } from './source.js';

/** Remarks wait for the end of a run of junk, unless there are more than this. */
const MAX_WAITING_REMARKS = 4096;
/** The start of a live stream, or a hole, accounts for this much junk at most. */
const MAX_EDGE_BYTES = 16 * 1024;

/** Gives items their number and time, joins runs of junk, lays damage to its cause, and hands the items on in order. */
export class Sequence {
  frameCount = 0;
  /** The duration that was asked for has been reached, and nothing more is handed on. */
  isOver = false;
  readonly #emit: (item: Item) => void;
  readonly #duration: number;
  readonly #broadcast: Broadcast | undefined;
  #junk: Gap | undefined;
  /** What has taken bytes out of the stream since the last sound frame. */
  #hole: RootCause | undefined;
  // Time is samples over rate since the last change of rate, since a sum of durations would drift.
  #epoch = 0;
  #samples = 0;
  #rate = 0;

  constructor(emit: (item: Item) => void, duration = Number.POSITIVE_INFINITY, broadcast?: Broadcast) {
    this.#emit = emit;
    this.#duration = duration;
    this.#broadcast = broadcast;
  }

  get #time(): number {
    return this.#rate ? this.#epoch + this.#samples / this.#rate : this.#epoch;
  }

  frame(input: ByteWindow, content: FrameContent, cause?: RootCause): void {
    const { length } = content.bytes;
    this.notes(input);
    const inside = holeBefore(input, length);
    // A frame that spans a hole may walk by chance.
    if (inside && !hasProblem(content, 'damaged-frame'))
      content.problems.unshift({ code: 'damaged-frame', message: 'bytes are missing inside it' });
    if (!hasProblem(content, 'damaged-frame')) this.#hole = undefined;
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
      length,
      time: this.#time,
      duration: samples && samples / this.#rate,
      runs: input.runs(length),
      causedBy: cause ?? inside ?? this.#hole,
      bytes: content.bytes,
      context: content.context,
      header: content.header,
      config: content.config,
      blockCount: content.blockCount,
      blocks: content.blocks,
      units: content.units,
      crcStatus: content.crcStatus,
      crcChecks: content.crcChecks,
      problems: content.problems,
    };
    input.advance(length);
    this.#send(frame);
    this.frameCount++;
    this.#samples += samples;
    this.isOver ||= frame.time + frame.duration >= this.#duration;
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

  structure(input: ByteWindow, bytes: Uint8Array): void {
    this.#send({ kind: 'structure', bytes, ...this.#take(input, bytes.length) });
  }

  /** Lets time go by that no frame accounts for. */
  pass(seconds: number): void {
    this.#epoch += seconds;
  }

  tag(input: ByteWindow, code: TagCode, bytes: Uint8Array, fields: TagFields): void {
    this.#send({ kind: 'tag', code, bytes, fields, ...this.#take(input, bytes.length) });
  }

  gap(input: ByteWindow, code: GapCode, length: number, detail?: string): void {
    this.#send(this.#gapOf(input, code, length, detail));
  }

  junk(input: ByteWindow, length: number, detail?: string): void {
    if (input.remarks.length > MAX_WAITING_REMARKS) this.notes(input);
    const junk = this.#junk;
    if (!junk) {
      this.#junk = this.#gapOf(input, this.frameCount ? 'junk' : 'leading-junk', length, detail);
      return;
    }
    junk.length += length;
    junk.causedBy = junk.length > MAX_EDGE_BYTES ? undefined : (junk.causedBy ?? holeBefore(input, length + 1));
    input.advance(length);
  }

  /** Junk in a file that is not read as a stream. */
  unread(offset: number, length: number, detail: string): void {
    const code = offset ? 'junk' : 'leading-junk';
    this.#send({ kind: 'gap', code, detail, index: this.frameCount, offset, length, time: this.#time });
  }

  /** Hands on what wrappers took out before the window's next byte. */
  notes(input: ByteWindow): void {
    if (input.remarks.length === 0) return;
    for (const { remark } of input.takeRemarks(input.position)) {
      if (isHole(remark.code)) this.#hole = remark.code;
      this.#send({ kind: 'note', ...remark, index: this.frameCount, time: this.#time });
    }
  }

  /** Hands on a run of junk that was still growing. */
  flush(): void {
    const junk = this.#junk;
    this.#junk = undefined;
    if (junk && !this.isOver) this.#emit(junk);
  }

  #gapOf(input: ByteWindow, code: GapCode, length: number, detail: string | undefined): Gap {
    this.notes(input);
    const isEdge = this.frameCount === 0 || (input.closed && length === input.available);
    const causedBy =
      holeBefore(input, length + 1) ?? this.#hole ?? (isEdge && this.#broadcast?.isLive ? 'capture-edge' : undefined);
    return { kind: 'gap', code, detail, ...(causedBy && { causedBy }), ...this.#take(input, length) };
  }

  #take(input: ByteWindow, length: number): Place {
    this.notes(input);
    const place = { index: this.frameCount, offset: input.offset, length, time: this.#time };
    input.advance(length);
    return place;
  }

  #send(item: Item): void {
    this.flush();
    if (!this.isOver) this.#emit(item);
  }
}

/** What took bytes out before the byte that is `distance` ahead, if anything did. */
function holeBefore(input: ByteWindow, distance: number): RootCause | undefined {
  for (const { position, remark } of input.remarks) {
    if (position >= input.position + distance) break;
    if (isHole(remark.code)) return remark.code;
  }
  return undefined;
}
