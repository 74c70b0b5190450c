import type { ByteWindow } from './byte-window.js';
import { SampleClock } from './clock.js';
import type { Excerpt } from './excerpt.js';
import type { FrameGroup } from './item.js';
import {
  type Frame,
  type FrameContent,
  type Gap,
  type GapCode,
  type Item,
  mayBeIntact,
  type Place,
  type RootCause,
  type TagCode,
  type TagFields,
} from './item.js';
import { startOfJunk } from './junk.js';
import type { LossEvidence } from './loss.js';
import type { Continuity, Timing, UnitPacket, UnreadablePacket } from './packet.js';
import { type Broadcast, seemsLive } from './source.js';
import { isHole } from './transport-event.js';

/** Events wait for the end of a run of junk, unless there are more than this. */
const MAX_WAITING_EVENTS = 4096;
/** The start of a live stream, or a hole, accounts for this much junk at most. */
const MAX_EDGE_BYTES = 16 * 1024;

/** Frames that wait in greater numbers outlive the cheap kind of garbage collection. */
const BATCH_FRAMES = 64;

/**
 * A sequence numbers and times the items, joins runs of junk, finds the root cause of damage, and emits all in order.
 */
export class Sequence {
  frameCount = 0;
  /** The duration that was asked for has been reached, and nothing more is handed on. */
  isOver = false;
  /** This is set once the input proves to be a capture of packets. */
  excerpt: Excerpt | undefined;
  readonly #emit: (item: Item) => void;
  readonly #duration: number;
  readonly #broadcast: Broadcast | undefined;
  #batchEnd = BATCH_FRAMES;
  #junk: Gap | undefined;
  #lastFrameBytes: Uint8Array | undefined;
  /** This is the cause of any loss of bytes since the last intact frame. */
  #hole: RootCause | undefined;
  /** A packet or an HLS segment with this timestamp has begun, and no frame has started in it yet. */
  #timestamp: number | undefined;
  /** A packet since the last frame has said this. */
  #continuity: Continuity | undefined;
  /** A capture began inside the current packet, and no frame has been found in it yet. */
  #lacksStart = false;
  readonly #clock = new SampleClock();

  constructor(emit: (item: Item) => void, duration = Number.POSITIVE_INFINITY, broadcast?: Broadcast) {
    this.#emit = (item) => {
      const adopted = this.excerpt ? this.excerpt.adopt(item) : item;
      if (adopted) emit(adopted);
    };
    this.#duration = duration;
    this.#broadcast = broadcast;
  }

  /** Hands on the frame at the start of the window. `packet` is given if the frame is a whole packet of a container. */
  frame(
    input: ByteWindow,
    content: FrameContent,
    cause?: RootCause,
    packet?: Timing & Pick<UnitPacket, 'offset' | 'duration'>,
  ): void {
    const { length } = content.bytes;
    this.sendEvents(input);
    const inside = holeBefore(input, length);
    // A frame with bytes missing inside it may still parse by chance.
    if (inside && mayBeIntact(content))
      content.problems.unshift({ code: 'damaged-frame', message: 'bytes are missing inside it' });
    if (mayBeIntact(content)) this.#hole = undefined;
    this.#clock.setRate(content.config.sampleRate);
    const time = this.#clock.seconds;
    const frame: Frame = {
      kind: 'frame',
      index: this.frameCount,
      offset: input.offset,
      length,
      time,
      duration: this.#clock.advance(samplesOf(content, packet?.duration)),
      timestamp: packet ? packet.timestamp : this.#takeTimestamp(input),
      continuity: packet ? packet.continuity : this.#continuity,
      extents: input.extents(length),
      causedBy: cause ?? inside ?? this.#hole,
      bytes: content.bytes,
      context: content.context,
      header: content.header,
      config: content.config,
      blockCount: content.blockCount,
      blocks: content.blocks,
      units: content.units,
      frameTypes: content.frameTypes,
      crcStatus: content.crcStatus,
      crcChecks: content.crcChecks,
      problems: content.problems,
    };
    if (packet?.offset !== undefined) {
      frame.extents = [{ position: 0, offset: frame.offset }, ...(frame.extents ?? [])];
      frame.offset = packet.offset;
    }
    [this.#continuity, this.#lacksStart] = [undefined, false];
    input.advance(length);
    this.#lastFrameBytes = content.bytes;
    this.#send(frame);
    this.frameCount++;
    this.isOver ||= frame.time + frame.duration >= this.#duration;
  }

  /** Hands on a group of frames. The caller consumes its bytes, since its frames may lie inside them. */
  group(input: ByteWindow, group: Omit<FrameGroup, keyof Place | 'kind'>): void {
    this.#send({ kind: 'group', ...group, ...this.#take(input, 0), length: group.bytes.length });
  }

  /** Says whether a reader with bytes at hand should pause, so that the frames it has made can be used and let go. */
  isBatchFull(): boolean {
    if (this.frameCount < this.#batchEnd) return false;
    this.#batchEnd = this.frameCount + BATCH_FRAMES;
    return true;
  }

  /** This much audio has been read, with any time that went by without frames. */
  get seconds(): number {
    return this.#clock.seconds;
  }

  /** Lets time go by that no frame accounts for. */
  skipTime(seconds: number): void {
    this.#clock.skip(seconds);
  }

  tag(input: ByteWindow, code: TagCode, bytes: Uint8Array, fields: TagFields): void {
    this.#timestamp = fields.timestamp ?? this.#timestamp;
    this.#send({ kind: 'tag', code, bytes, fields, ...this.#take(input, bytes.length) });
  }

  gap(input: ByteWindow, code: GapCode, length: number, detail?: string, loss?: LossEvidence): void {
    this.#takeTimestamp(input);
    this.#send({ ...this.#gapOf(input, code, length, detail), ...(loss && { evidence: [loss] }) });
  }

  /** Hands on a loss that left no bytes, and that only a container's numbering shows. */
  absence(input: ByteWindow, detail: string, loss: LossEvidence): void {
    this.#send({ kind: 'event', code: 'timestamp-gap', detail, evidence: [loss], ...this.#take(input, 0) });
  }

  /** `isFrame` says that the framing knows the junk to begin with a frame that it cannot read. */
  junk(input: ByteWindow, length: number, detail?: string, isFrame = false): void {
    if (input.events.length > MAX_WAITING_EVENTS) this.sendEvents(input);
    this.#timestamp = this.#takeTimestamp(input);
    if (this.#lacksStart) {
      input.advance(length);
      return;
    }
    const junk = this.#junk;
    if (!junk) {
      // Zeros that other bytes follow are no padding, where the framing knows a frame to have stood.
      const isLostFrame = isFrame && input.peek(length).some((byte) => byte !== 0);
      const startsWith = isLostFrame ? 'frame' : startOfJunk(input, this.#lastFrameBytes);
      this.#junk = { ...this.#gapOf(input, this.frameCount ? 'junk' : 'leading-junk', length, detail), startsWith };
      return;
    }
    junk.length += length;
    junk.causedBy = junk.length > MAX_EDGE_BYTES ? undefined : (junk.causedBy ?? holeBefore(input, length + 1));
    input.advance(length);
  }

  /** Hands on junk that a container found by random access, and whose bytes are therefore not in the window. */
  unread({ offset, length, detail, loss, timestamp }: UnreadablePacket): void {
    const code = offset ? 'junk' : 'leading-junk';
    const place = { index: this.frameCount, offset, length, time: this.#clock.seconds };
    this.#send({
      kind: 'gap',
      code,
      detail,
      ...place,
      ...(loss && { evidence: [loss] }),
      ...(timestamp !== undefined && { timestamp }),
    });
  }

  /** Hands on what wrappers took out before the window's next byte. */
  sendEvents(input: ByteWindow): void {
    if (input.events.length === 0) return;
    for (const { event } of input.takeEvents(input.position)) {
      // A live capture ends wherever it is stopped.
      if (event.code === 'truncated-frame' && this.#isOpenAt('end')) continue;
      if (isHole(event.code)) this.#hole = event.code;
      this.#send({ kind: 'event', ...event, index: this.frameCount, time: this.#clock.seconds });
    }
  }

  /** Hands on a run of junk that was still growing. */
  flush(): void {
    const junk = this.#junk;
    this.#junk = undefined;
    if (junk && !this.isOver) this.#emit(junk);
  }

  /** Takes the pending packet timestamp, which belongs to the first frame that starts in the packet, whole or not. */
  #takeTimestamp({ packets, position }: ByteWindow): number | undefined {
    let timestamp = this.#timestamp;
    this.#timestamp = undefined;
    for (let packet = packets.peek(position); packet?.kind === 'stream'; packet = packets.peek(position)) {
      timestamp = packet.timestamp;
      this.#continuity ??= packet.continuity;
      this.#lacksStart = packet.lacksStart ?? false;
      packets.take(position);
    }
    return timestamp;
  }

  #gapOf(input: ByteWindow, code: GapCode, length: number, detail: string | undefined): Gap {
    this.sendEvents(input);
    const isLast = input.closed && length === input.available;
    const isEdge = (this.frameCount === 0 && this.#isOpenAt('start')) || (isLast && this.#isOpenAt('end'));
    const causedBy = holeBefore(input, length + 1) ?? this.#hole ?? (isEdge ? 'capture-edge' : undefined);
    return { kind: 'gap', code, detail, ...(causedBy && { causedBy }), ...this.#take(input, length) };
  }

  #isOpenAt(edge: 'start' | 'end'): boolean {
    return this.excerpt?.isOpenAt(edge) ?? seemsLive(this.#broadcast);
  }

  #take(input: ByteWindow, length: number): Place {
    this.sendEvents(input);
    const place = { index: this.frameCount, offset: input.offset, length, time: this.#clock.seconds };
    input.advance(length);
    return place;
  }

  #send(item: Item): void {
    this.flush();
    if (!this.isOver) this.#emit(item);
  }
}

function samplesOf({ config, blockCount }: FrameContent, packetSeconds = 0): number {
  return config.isLengthUnknown && packetSeconds > 0
    ? packetSeconds * config.sampleRate
    : blockCount * config.samplesPerBlock;
}

/** Returns the cause of any loss of bytes before the byte that is `distance` ahead. */
function holeBefore(input: ByteWindow, distance: number): RootCause | undefined {
  for (const { position, event } of input.events) {
    if (position >= input.position + distance) break;
    if (isHole(event.code)) return event.code;
  }
  return undefined;
}
