import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RandomAccess } from '../../items/source.js';
import type { OpenScratch } from '../../rewrite/sink.js';
import { AacscopeError, messageOf } from '../../text/error.js';
import { temporaryName } from './paths.js';

const BUFFER_BYTES = 256 * 1024;

/** Returns `length` bytes, or fewer if the file ends first. */
export function readAt(descriptor: number, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
}

function temporaryError(error: unknown): AacscopeError {
  return new AacscopeError(
    'unwritable',
    `A temporary file cannot be written (${messageOf(error)}). Set TMPDIR to a folder with room.`,
  );
}

/** A scratch file holds bytes that must be read again and are too many for memory. */
export class ScratchFile {
  size = 0;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #written = 0;
  #descriptor: number | undefined;
  readonly #explain: (error: unknown) => AacscopeError;

  /** Without a descriptor it makes a file that has no name, so that no crash leaves it behind. */
  constructor(descriptor?: number, explain = temporaryError) {
    this.#descriptor = descriptor;
    this.#explain = explain;
  }

  /** Appends the bytes, and returns their position in the file. */
  append(bytes: Uint8Array): number {
    const position = this.size;
    if (position - this.#written + bytes.length > BUFFER_BYTES) this.#write(this.#pending());
    if (bytes.length > BUFFER_BYTES) this.#write(bytes);
    else this.#buffer.set(bytes, position - this.#written);
    this.size += bytes.length;
    return position;
  }

  /** Replaces the first bytes of those that were appended, as with a header that can be known only at the end. */
  replaceStart(bytes: Uint8Array): void {
    this.flush();
    try {
      writeSync(this.#open(), bytes, 0, bytes.length, 0);
    } catch (error) {
      throw this.#explain(error);
    }
  }

  read(position: number, length: number): Uint8Array {
    if (position >= this.#written)
      return this.#pending().slice(position - this.#written, position - this.#written + length);
    if (position + length > this.#written) this.#write(this.#pending());
    return readAt(this.#open(), position, length);
  }

  /** Yields what has been appended so far. The event loop runs between chunks, so that signals are handled. */
  async *chunks(from = 0, end = this.size): AsyncGenerator<Uint8Array> {
    for (let at = from; at < end; at += BUFFER_BYTES) {
      yield this.read(at, Math.min(BUFFER_BYTES, end - at));
      await nextTurn();
    }
  }

  /** Gives what has been appended so far. Closing it leaves the file open. */
  randomAccess(): RandomAccess {
    return { size: this.size, read: (position, length) => this.read(position, length) };
  }

  flush(): void {
    this.#write(this.#pending());
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #pending(): Uint8Array {
    return this.#buffer.subarray(0, this.size - this.#written);
  }

  #write(bytes: Uint8Array): void {
    try {
      writeAll(this.#open(), bytes);
      this.#written += bytes.length;
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #open(): number {
    if (this.#descriptor === undefined) {
      const path = join(tmpdir(), temporaryName());
      this.#descriptor = openSync(path, 'wx+', 0o600);
      rmSync(path);
    }
    return this.#descriptor;
  }
}

/** Runs `work` with as many scratch files as it opens, and closes them afterwards. */
export async function withScratch<Result>(work: (openScratch: OpenScratch) => Promise<Result>): Promise<Result> {
  const files: ScratchFile[] = [];
  try {
    return await work(() => {
      const file = new ScratchFile();
      files.push(file);
      return { write: (bytes) => file.append(bytes), chunks: () => file.chunks() };
    });
  } finally {
    for (const file of files) file.close();
  }
}
