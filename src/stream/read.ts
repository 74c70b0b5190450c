// Bytes to items, in one pass and constant memory.

import { AacscopeError } from '../text/error.js';
import { ByteWindow, type Reader } from './byte-window.js';
import { detectFraming } from './framings.js';
import type { Format, Item } from './items.js';
import type { ReadOptions } from './read-options.js';
import { Sequence } from './sequence.js';
import { pieces, type Source } from './source.js';
import { readTag } from './tags/read.js';
import { announcedIcy, detectIcy } from './wrappers/detect-icy.js';
import { detectChunks } from './wrappers/http-chunks.js';
import { readResponse } from './wrappers/response.js';
import { type Stripper, unwrapped, type WrapperName } from './wrappers/wrapper.js';

export interface StreamInfo {
  format: Format;
  wrappers: WrapperName[];
  /** Of the input, so far. */
  bytes: number;
}

const HEAD_BYTES = 1024 * 1024;

export class StreamReader {
  readonly info: StreamInfo = { format: 'adts', wrappers: [], bytes: 0 };
  readonly #source: Source;
  readonly #options: ReadOptions;

  constructor(source: Source, options: ReadOptions = {}) {
    this.#source = source;
    this.#options = options;
  }

  /** Hands each item to `onItem`, and yields after every chunk so that the caller can catch up or stop. */
  async *steps(onItem: (item: Item) => void): AsyncGenerator<void> {
    const input = new ByteWindow();
    const output = new Sequence(onItem);
    const reader = this.#read(input, output);
    for await (const chunk of this.#source.chunks()) {
      for (const piece of pieces(chunk)) {
        this.info.bytes += piece.length;
        input.write(piece);
        reader.next();
        yield;
      }
    }
    input.closed = true;
    reader.next();
    if (output.frameCount === 0) throw noFrames(this.info.bytes);
    output.flush();
    yield;
  }

  async readAll(onItem: (item: Item) => void): Promise<void> {
    for await (const _ of this.steps(onItem));
  }

  /** Undoes the wrappers in the order in which they were put on, from the last. */
  *#read(input: ByteWindow, output: Sequence): Reader {
    const interval = yield* readResponse(input);
    yield* this.#without('http-chunks', detectChunks, input, (body) =>
      this.#without(
        'icy',
        (head) => announcedIcy(head, interval),
        body,
        (audio) => this.#readTagged(audio, output),
      ),
    );
  }

  /** A ripper may put its own tag in front of a stream with ICY metadata. */
  *#readTagged(input: ByteWindow, output: Sequence): Reader {
    while (yield* readTag(input, output));
    const detect = this.info.wrappers.includes('icy') ? () => undefined : detectIcy;
    yield* this.#without('icy', detect, input, (audio) => this.#readFraming(audio, output));
  }

  *#readFraming(input: ByteWindow, output: Sequence): Reader {
    const framing = detectFraming(yield* input.look(HEAD_BYTES), this.#options);
    this.info.format = framing.format;
    yield* framing.read(input, output);
    output.notes(input);
  }

  *#without(
    name: WrapperName,
    detect: (head: Uint8Array) => Stripper | undefined,
    input: ByteWindow,
    read: (inner: ByteWindow) => Reader,
  ): Reader {
    const strip = detect(yield* input.look(HEAD_BYTES));
    if (strip) this.info.wrappers.push(name);
    yield* strip ? unwrapped(input, strip, read) : read(input);
  }
}

function noFrames(bytes: number): AacscopeError {
  if (bytes === 0) return new AacscopeError('empty', 'The input is empty. Record or download it again.');
  return new AacscopeError(
    'not-aac',
    `No whole AAC frame was found in ${bytes} bytes. It may be another format, or encrypted as a whole: try ffprobe on it.`,
  );
}
