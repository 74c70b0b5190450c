import { Origins, type Remark, type Run } from './origins.js';

const MIN_CAPACITY = 256 * 1024;

/**
 * A reader of a window is a generator that yields whenever it needs more bytes. So it can be written as plain
 * sequential code, and what it sees never depends on how the input was chunked.
 */
export type Reader<Result = void> = Generator<void, Result, void>;

/** The part of a byte stream that has arrived and is not yet consumed. */
export class ByteWindow {
  closed = false;
  /** Bytes consumed so far. */
  position = 0;
  /** What wrappers took out, each before the byte at its position. */
  readonly remarks: { position: number; remark: Remark }[] = [];
  readonly #origins = new Origins();
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;

  get available(): number {
    return this.#end - this.#start;
  }

  /** Where the next byte lies in the input as given. */
  get offset(): number {
    return this.#origins.offsetAt(this.position);
  }

  /** Where the next `length` bytes do not lie in one piece in the input as given. */
  runs(length: number): Run[] | undefined {
    return this.#origins.within(this.position, length);
  }

  /** By default it stands before the next byte to be written. */
  remark(remark: Remark, position = this.position + this.available): void {
    this.remarks.push({ position, remark });
  }

  /** Takes the remarks that stand before the byte at `position`. */
  takeRemarks(position: number): { position: number; remark: Remark }[] {
    const later = this.remarks.findIndex((entry) => entry.position > position);
    return this.remarks.splice(0, later < 0 ? this.remarks.length : later);
  }

  /** Moves the next `length` bytes to another window, with their offsets and remarks. */
  forward(output: ByteWindow, length: number): void {
    const start = output.position + output.available;
    output.#origins.add(start, this.offset);
    for (const { position, offset } of this.runs(length) ?? []) output.#origins.add(start + position, offset);
    if (this.remarks.length) {
      for (const { position, remark } of this.takeRemarks(this.position + length)) {
        output.remark(remark, start + Math.max(0, position - this.position));
      }
    }
    output.write(this.peek(length));
    this.advance(length);
  }

  /** Bytes that were handed out are never overwritten, so items can keep views of them. */
  write(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#buffer.length) {
      const next = new Uint8Array(Math.max(MIN_CAPACITY, 2 * this.available + bytes.length));
      next.set(this.#buffer.subarray(this.#start, this.#end));
      this.#buffer = next;
      this.#end = this.available;
      this.#start = 0;
    }
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Whether `length` bytes are here, or all that will ever come. */
  holds(length: number): boolean {
    return this.available >= length || this.closed;
  }

  /** The next `length` bytes, or as many as are here. */
  peek(length: number): Uint8Array {
    return this.#buffer.subarray(this.#start, Math.min(this.#end, this.#start + length));
  }

  /** Waits for the next `length` bytes. Fewer means that the input ends there. */
  *look(length: number): Reader<Uint8Array> {
    while (!this.holds(length)) yield;
    return this.peek(length);
  }

  advance(length: number): void {
    this.#start += length;
    this.position += length;
  }
}
