// These types name only the members that the library uses, so they compile with the DOM's types, with Node's or with neither.

import type { ReadOptions } from '../items/read-options.js';
import type { TaskOptions } from '../read/task.js';

/** These bytes lie in an ordinary `ArrayBuffer`, as `new Blob()` demands. TypeScript before 5.7 has no other way to say so. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** These are bytes in memory: a `Uint8Array`, a Node `Buffer`, any other view, or an `ArrayBuffer`. */
export type ByteData = ArrayBufferView | ArrayBufferLike;

/** This is a `Blob` or a `File`. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): BlobLike;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** This is a web `ReadableStream`. */
export interface ReadableLike {
  readonly locked: boolean;
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** This is the `Response` that `fetch` gives. */
export interface ResponseLike {
  readonly ok: boolean;
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: ReadableLike | null;
  readonly bodyUsed: boolean;
}

/** A whole input has an end, and can be read more than once. A response is first received in full. */
export type WholeInput = ByteData | BlobLike | ResponseLike;

/** This is bytes or a series of chunks. It must not grow, since callers may tell its members apart. */
export type Input = Uint8Array | ArrayBuffer | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** This is all that the library reads: a whole input, a Node stream, a web `ReadableStream` or a generator. */
export type AnyInput = Input | WholeInput | ReadableLike;

/** This is a web `WritableStream`. */
export interface WebWritable {
  readonly locked: boolean;
  getWriter(): {
    write(chunk: Bytes): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
  };
}

/** This is a Node `Writable`. */
export interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: Error | null) => void): unknown;
  end(done: (error?: Error | null) => void): unknown;
  destroy(): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  on(event: 'close', listener: () => void): unknown;
}

export interface OutputOptions {
  /** The result goes to this stream once it is whole. The stream is then closed, or aborted if there is no result. */
  output: WebWritable | NodeWritable;
}

/** Every function that reads a stream in one pass takes these options. */
export interface InputOptions extends Omit<ReadOptions, 'config' | 'sdpName'>, TaskOptions {
  /** These bytes are the true AudioSpecificConfig, which holds over whatever the input says or lacks. */
  config?: ByteData | undefined;
}
