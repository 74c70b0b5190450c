/** Bytes in memory, or any stream of chunks: a Node stream, a web `ReadableStream`, a generator. */
export type Input = Uint8Array | ArrayBuffer | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Where the bytes come from. */
export interface Source {
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Small enough that what is made from one chunk dies young. */
export const CHUNK_BYTES = 64 * 1024;

export function sourceOf(input: Input): Source {
  if (input instanceof ArrayBuffer) return sourceOf(new Uint8Array(input));
  return { chunks: () => (ArrayBuffer.isView(input) ? [input] : input) };
}

export function* pieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
