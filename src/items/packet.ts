import type { RateGuess } from '../aac/config.js';
import type { LossEvidence } from './loss.js';

// A container cuts a track into packets. Their bytes go into a byte window, and these records mark where each starts.

/** This is what a container's own tables say about the audio in its packets. */
export interface TrackConfig {
  /** If this is absent or cannot be read, the config is inferred from the packets, and that is a finding. */
  audioSpecificConfig?: Uint8Array | undefined;
  /** The tables name this rate, of the core or of the output, apart from the config. It is only a hint. */
  sampleRate?: number | undefined;
  /** The packets were found without any tables, as by carving, so the lack of a config is no finding of its own. */
  isHeaderless?: boolean;
  /** Nothing but a hint gave the rate in the config. */
  rateGuess?: RateGuess | undefined;
}

/** No AudioSpecificConfig in use is longer. */
export const MAX_CONFIG_BYTES = 320;

/** A container has `flagged` a new start of its clock here, or its own numbers show that it has `skipped` packets. */
export type Continuity = 'flagged' | 'skipped';

/** This is all that a container needs to say for its clock to be set against the samples. */
export interface Timing {
  /** The packet's first frame starts at this time, in seconds. */
  timestamp: number | undefined;
  continuity?: Continuity | undefined;
}

/** The packet is exactly one access unit. */
export interface UnitPacket extends Timing {
  kind: 'unit';
  length: number;
  config: TrackConfig;
  /** The container gives the unit this many seconds. That counts only where the config does not say. */
  duration?: number | undefined;
  /** The unit lies at this offset of the input, although its first bytes are stored elsewhere. */
  offset?: number;
}

/** The packet is a piece of a stream that has a framing of its own, so its frames may run on into the next packet. */
export interface StreamPacket extends Timing {
  kind: 'stream';
  /** A capture began inside this packet, so the bytes before its first frame are no damage. */
  lacksStart?: boolean;
}

export type Packet =
  | StreamPacket
  | UnitPacket
  /** Only `length` bytes of a unit are there. The loss includes that unit. */
  | { kind: 'cut'; length: number; detail: string; loss: LossEvidence }
  /** Units are absent that left no bytes, and no timestamps will say how many. */
  | { kind: 'absent'; detail: string; loss: LossEvidence }
  /** A stretch of the input may hold packets that cannot be found. It has no bytes in the window. */
  | UnreadablePacket;

export interface UnreadablePacket {
  kind: 'unreadable';
  offset: number;
  length: number;
  detail: string;
  loss?: LossEvidence | undefined;
  /** No unit has come yet, and the first would have had this timestamp. */
  timestamp?: number | undefined;
}

/** Packets that were taken are dropped in batches, since shifting an array costs its length. */
const COMPACT_AFTER = 4096;

/** A packet queue holds the packets whose bytes have not been consumed yet, in order. */
export class PacketQueue {
  #entries: { position: number; packet: Packet }[] = [];
  #next = 0;

  add(position: number, packet: Packet): void {
    if (this.#next === this.#entries.length) [this.#entries, this.#next] = [[], 0];
    this.#entries.push({ position, packet });
  }

  /** Returns the next packet, if it starts at or before `position`. */
  peek(position: number): Packet | undefined {
    const entry = this.#entries[this.#next];
    return entry && entry.position <= position ? entry.packet : undefined;
  }

  /** Returns a packet further ahead, if it has arrived. The next one is number 0. */
  upcoming(number: number): Packet | undefined {
    return this.#entries[this.#next + number]?.packet;
  }

  /** Returns the same packet as `peek`, and removes it from the queue. */
  take(position: number): Packet | undefined {
    const packet = this.peek(position);
    if (packet && ++this.#next > COMPACT_AFTER) [this.#entries, this.#next] = [this.#entries.slice(this.#next), 0];
    return packet;
  }
}
