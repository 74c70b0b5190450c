// An output takes the result of a repair or a conversion. A stream gets nothing until the result is whole and checked.

import type { Task } from '../read/task.js';
import { memorySink, type OpenScratch, type Sink } from '../rewrite/sink.js';
import { AacscopeError } from '../text/error.js';
import { isWebWritable } from './arguments.js';
import { spool } from './spool.js';
import type { Bytes, NodeWritable, OutputOptions, WebWritable } from './types.js';

export interface Output {
  sink: Sink;
  openScratch: OpenScratch;
  /** Returns the result, or writes it to the stream and returns undefined. */
  commit(): Promise<Bytes | undefined>;
  /** Tells the stream that no result will come, so that whoever reads from it does not wait. */
  abort(reason: unknown): void;
}

type Writer = ReturnType<WebWritable['getWriter']>;

export function openOutput(stream: OutputOptions['output'] | undefined, task: Task): Output {
  return stream ? streamOutput(writerFor(stream), task) : memoryOutput();
}

function memoryOutput(): Output {
  const sink = memorySink();
  return {
    sink,
    openScratch: memorySink,
    commit: async () => sink.bytes() as Bytes,
    abort() {},
  };
}

function streamOutput(writer: Writer, task: Task): Output {
  const sink = spool();
  const written = (promise: Promise<void>): Promise<void> =>
    task.unlessAborted(promise.catch((cause) => Promise.reject(unwritable(cause))));
  return {
    sink,
    openScratch: spool,
    async commit() {
      // The stream may keep a chunk or transfer its buffer, so each gets a buffer of its own.
      for await (const chunk of sink.chunks()) await written(writer.write(chunk.slice()));
      await written(writer.close());
      return undefined;
    },
    // The caller hears of the first failure, and a stream that has failed may also fail to abort.
    abort: (reason) => void writer.abort(reason).catch(() => {}),
  };
}

function unwritable(cause: unknown): AacscopeError {
  return new AacscopeError('unwritable', `The output cannot be written: ${Object(cause).message ?? cause}`, { cause });
}

function writerFor(stream: OutputOptions['output']): Writer {
  if (!isWebWritable(stream)) return nodeWriter(stream);
  if (stream.locked) throw new AacscopeError('usage', 'The output is locked, since something else is writing to it.');
  return stream.getWriter();
}

function nodeWriter(stream: NodeWritable): Writer {
  let failure: Error | undefined;
  let rejectWaiting: ((error: Error) => void) | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
    rejectWaiting?.(failure);
  };
  // A stream that fails would end the process if nobody listened, and one that is destroyed may never finish its write.
  stream.on('error', fail);
  stream.on('close', () => fail(new Error('It was closed before all was written.')));
  const completed = (start: (done: (error?: Error | null) => void) => unknown): Promise<void> =>
    new Promise((resolve, reject) => {
      rejectWaiting = reject;
      if (failure) reject(failure);
      else start((error) => (error ? fail(error) : resolve()));
    });
  return {
    write: (chunk) => completed((done) => stream.write(chunk, done)),
    close: () => completed((done) => stream.end(done)),
    abort: async () => void stream.destroy(),
  };
}
