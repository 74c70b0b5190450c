import { type Packet, PacketQueue } from './packet.js';
import { type Extent, OffsetMap } from './positions.js';
import type { TransportEvent } from './transport-event.js';

const USUAL_CAPACITY = 128 * 1024;

/**
 * A reader of a window is a generator that yields whenever it needs more bytes. So it can be written as plain
 * sequential code, and what it sees never depends on how the input was chunked.
 */
export type Reader<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

/** Lets a reader wait for something other than bytes. Whoever runs the reader awaits the promise that it yields. */
export function* waitFor<Value>(promise: Promise<Value>): Reader<Value> {
  let settled: { value: Value } | undefined;
  const done = promise.then((value) => {
    settled = { value };
  });
  while (!settled) yield done;
  return settled.value;
}

/** A byte window holds the part of a byte stream that has arrived and is not yet consumed. */
export class ByteWindow {
  closed = false;
  /** This many bytes have been consumed so far. */
  position = 0;
  /** These events record what wrappers took out. Each stands before the byte at its position. */
  readonly events: { position: number; event: TransportEvent }[] = [];
  /** These mark where the packets of a container start. */
  readonly packets = new PacketQueue();
  readonly #offsets = new OffsetMap();
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;

  get available(): number {
    return this.#end - this.#start;
  }

  /** Returns the offset of the next byte in the original input. */
  get offset(): number {
    return this.#offsets.offsetAt(this.position);
  }

  /**
   * Returns the offset of a byte further ahead. Look-ups only move forward, so no earlier byte can be asked for later.
   */
  offsetAt(ahead: number): number {
    return this.#offsets.offsetAt(this.position + ahead);
  }

  /**
   * Returns the places where the next `length` bytes jump in the original input, or undefined if they are contiguous.
   */
  extents(length: number): Extent[] | undefined {
    return this.#offsets.within(this.position, length);
  }

  /** Records a transport event. By default it stands before the next byte to be written. */
  addEvent(event: TransportEvent, position = this.position + this.available): void {
    this.events.push({ position, event });
  }

  /** Marks the next byte to be written as the start of a packet. */
  startPacket(packet: Packet): void {
    this.packets.add(this.position + this.available, packet);
  }

  /** Takes the events that stand before the byte at `position`. */
  takeEvents(position: number): { position: number; event: TransportEvent }[] {
    const later = this.events.findIndex((entry) => entry.position > position);
    return this.events.splice(0, later < 0 ? this.events.length : later);
  }

  /** Copies bytes from `from` ahead to another window, with their offsets and the events before them. */
  copyTo(output: ByteWindow, from: number, length: number): void {
    const [here, there] = [this.position + from, output.position + output.available];
    output.write(this.#buffer.subarray(this.#start + from, this.#start + from + length), this.#offsets.offsetAt(here));
    for (const { position, offset } of this.#offsets.within(here, length) ?? [])
      output.#offsets.add(there + position, offset, output.position);
    if (this.events.length === 0) return;
    for (const { position, event } of this.takeEvents(here + length))
      output.addEvent(event, there + Math.max(0, position - here));
  }

  forward(output: ByteWindow, length: number): void {
    this.copyTo(output, 0, length);
    this.advance(length);
  }

  /** Appends bytes. Those that were handed out are never overwritten, so items can keep views of them. */
  write(bytes: Uint8Array, offset?: number): void {
    if (offset !== undefined) this.#offsets.add(this.position + this.available, offset, this.position);
    if (this.#end + bytes.length > this.#buffer.length) {
      // A capture has a window for each connection, so one that has seen few bytes stays small.
      const usual = Math.min(USUAL_CAPACITY, this.position);
      const next = new Uint8Array(Math.max(usual, 2 * this.available + bytes.length));
      next.set(this.#buffer.subarray(this.#start, this.#end));
      this.#buffer = next;
      this.#end = this.available;
      this.#start = 0;
    }
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Says whether `length` bytes have arrived, or the input has ended so that waiting is of no use. */
  holds(length: number): boolean {
    return this.available >= length || this.closed;
  }

  /** Returns the next `length` bytes, or as many as have arrived, without consuming them. */
  peek(length: number): Uint8Array {
    return this.#buffer.subarray(this.#start, Math.min(this.#end, this.#start + length));
  }

  /** Waits for the next `length` bytes and returns them unconsumed. It returns fewer only at the end of the input. */
  *look(length: number): Reader<Uint8Array> {
    while (!this.holds(length)) yield;
    return this.peek(length);
  }

  advance(length: number): void {
    this.#start += length;
    this.position += length;
  }
}

/** A reader yields this where it needs no bytes, and has worked for a while. */
export const PAUSE: Promise<void> = Promise.resolve();
