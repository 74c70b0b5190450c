// This file turns whatever a caller gives as input into a source.

import type { ReadOptions } from '../items/read-options.js';
import { randomAccessTo, type Source, sourceOf } from '../items/source.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { hasMethod, isBlob, isReadable, isResponse, viewOf, wrongArgument } from './arguments.js';
import { blobSource } from './blob.js';
import { spool } from './spool.js';
import type { AnyInput, ReadableLike, ResponseLike, WholeInput } from './types.js';

interface OpenInput extends Source {
  /** The input has this many bytes, if that is known. */
  size: number | undefined;
}

type Stream = Iterable<unknown> | AsyncIterable<unknown>;

/** Opens an input for one pass, and tells the task how much work that is. */
export function openInput(input: AnyInput, options: ReadOptions, task: Task): OpenInput {
  const source = { ...sourceFor(input, task), options };
  task.expect(source.size);
  return source;
}

/** Opens an input for several passes. `work` names what needs them, as in "A repair". */
export async function openWhole(
  input: WholeInput,
  options: ReadOptions,
  task: Task,
  work: string,
): Promise<Source & { size: number }> {
  const source = { ...sourceFor(input, task), options };
  if (isRereadable(input)) return { ...source, size: source.size ?? 0 };
  if (!isResponse(input)) {
    const advice = 'A stream that ends can be wrapped, as in new Response(stream).';
    throw new AacscopeError(
      'usage',
      `${work} reads its input twice, so give it bytes or a Blob, and not a stream. ${advice}`,
    );
  }
  const received = spool();
  let size = 0;
  for await (const chunk of task.pass(source.chunks())) {
    received.write(chunk);
    size += chunk.length;
  }
  return { ...received, options, size };
}

/** Says whether an input can be read again as it is. */
export function isRereadable(input: AnyInput): boolean {
  return viewOf(input) !== undefined || isBlob(input);
}

/** A `File` lends its name to a report. */
export function nameOf(input: AnyInput): { name?: string } {
  return isBlob(input) && 'name' in input && typeof input.name === 'string' && input.name ? { name: input.name } : {};
}

function sourceFor(input: unknown, task: Task): OpenInput {
  const bytes = viewOf(input);
  if (bytes) return { ...sourceOf(bytes), size: bytes.length };
  if (isBlob(input)) return { ...blobSource(input), size: input.size };
  if (isResponse(input)) return responseSource(input, task);
  if (isReadable(input)) return streamSource(() => iterableOf(input), task);
  if (isStream(input)) return streamSource(() => input, task);
  const advice = typeof input === 'string' ? 'Open a path with fs.openAsBlob, and an address with fetch.' : undefined;
  throw wrongArgument('input', 'bytes, a Blob, a Response or a stream', input, advice);
}

function isStream(value: unknown): value is Stream {
  return hasMethod(value, Symbol.asyncIterator) || hasMethod(value, Symbol.iterator);
}

function streamSource(open: () => Stream, task: Task): OpenInput {
  return { chunks: () => chunksOf(open(), task), size: undefined, mayBeSlow: true };
}

function responseSource({ ok, status, headers, body, bodyUsed }: ResponseLike, task: Task): OpenInput {
  if (!ok) throw new AacscopeError('http-error', `The server answered with status ${status}, and sent no audio.`);
  if (bodyUsed) throw new AacscopeError('usage', 'The body of this Response has been read. Give a clone() of it.');
  const stream = isReadable(body) ? iterableOf(body, connectionLost) : (body ?? []);
  return {
    ...streamSource(() => stream, task),
    async seekable(all) {
      const received = spool();
      for await (const chunk of all) received.write(chunk);
      return randomAccessTo(received);
    },
    // The length of a compressed body says nothing about the bytes that come out of it.
    size: (!headers.get('content-encoding') && Number(headers.get('content-length'))) || undefined,
  };
}

/** A request that its own signal has ended keeps the reason that the caller expects. */
function connectionLost(cause: unknown): unknown {
  if (['AbortError', 'TimeoutError'].includes(Object(cause).name)) return cause;
  return new AacscopeError('connection-lost', 'The response broke off before its end. Fetch it again.', { cause });
}

/** Not every browser can iterate a web stream, and its own iterator cannot cancel a read that has stalled. */
function iterableOf(stream: ReadableLike, errorFor = (cause: unknown) => cause): AsyncIterable<unknown> {
  if (stream.locked) throw new AacscopeError('usage', 'This stream is locked, since something else is reading it.');
  return {
    [Symbol.asyncIterator]() {
      const reader = stream.getReader();
      return {
        async next() {
          const { done, value } = await reader.read().catch((cause) => Promise.reject(errorFor(cause)));
          if (done) reader.releaseLock();
          return { done, value };
        },
        async return() {
          await reader.cancel();
          reader.releaseLock();
          return { done: true, value: undefined };
        },
      };
    },
  };
}

async function* chunksOf(stream: Stream, task: Task): AsyncGenerator<Uint8Array, void> {
  const iterator = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
  const close = async (): Promise<unknown> => iterator.return?.();
  const next = (): Promise<IteratorResult<unknown>> =>
    task.unlessAborted(Promise.resolve(iterator.next())).catch((reason) => {
      // The iterator of a Node stream closes it only after the read that is waiting, which may be never.
      if ('destroy' in stream && typeof stream.destroy === 'function') stream.destroy();
      throw reason;
    });
  let step: IteratorResult<unknown> | undefined;
  try {
    for (step = await next(); !step.done; step = await next()) yield chunkOf(step.value);
  } finally {
    // A stream that has stalled may never finish closing, and a failure to close is no news once reading has stopped.
    if (!step?.done) await task.unlessAborted(close()).catch(() => {});
  }
}

function chunkOf(value: unknown): Uint8Array {
  const chunk = viewOf(value);
  if (!chunk) throw new AacscopeError('usage', 'The input must be bytes, or a stream of chunks of bytes.');
  return chunk;
}
