import { Origins, type Remark, type Run } from './origins.js';

const MIN_CAPACITY = 128 * 1024;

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

  /** The same for a byte further ahead. Once it is asked for, no earlier one can be. */
  offsetAt(ahead: number): number {
    return this.#origins.offsetAt(this.position + ahead);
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

  /** Copies bytes from `from` ahead to another window, with their offsets and the remarks before them. */
  copyTo(output: ByteWindow, from: number, length: number): void {
    const [here, there] = [this.position + from, output.position + output.available];
    output.write(this.#buffer.subarray(this.#start + from, this.#start + from + length), this.#origins.offsetAt(here));
    for (const { position, offset } of this.#origins.within(here, length) ?? [])
      output.#origins.add(there + position, offset, output.position);
    if (this.remarks.length === 0) return;
    for (const { position, remark } of this.takeRemarks(here + length))
      output.remark(remark, there + Math.max(0, position - here));
  }

  forward(output: ByteWindow, length: number): void {
    this.copyTo(output, 0, length);
    this.advance(length);
  }

  /** Bytes that were handed out are never overwritten, so items can keep views of them. */
  write(bytes: Uint8Array, offset?: number): void {
    if (offset !== undefined) this.#origins.add(this.position + this.available, offset, this.position);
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
