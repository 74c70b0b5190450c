// Bytes to items, in one pass and constant memory.
import { checkChoice } from '../text/choice.js';
import { AacscopeError } from '../text/error.js';
import { ByteWindow } from './byte-window.js';
import type { StreamInfo } from './info.js';
import type { Item } from './items.js';
import { readLayers } from './layers.js';
import { mp4Start, withWholeSignature } from './mp4/signature.js';
import type { Pace } from './read-options.js';
import { Sequence } from './sequence.js';
import { CHUNK_BYTES, type Chunks, heldInMemory, type Source } from './source.js';

/** A live stream has no end to search to. */
const MAX_LIVE_JUNK = 1024 * 1024;

export class StreamReader {
  readonly info: StreamInfo = { format: 'adts', wrappers: [], bytes: 0 };
  readonly #source: Source;
  readonly #pace: Pace;

  constructor(source: Source, pace: Pace = {}) {
    this.#source = source;
    this.#pace = pace;
    this.info.options = source.options;
  }

  /** Hands each item to `onItem`, and yields after every chunk so that the caller can catch up or stop. */
  async *steps(onItem: (item: Item) => void): AsyncGenerator<void> {
    const { options = {}, broadcast } = this.#source;
    checkChoice('from', options.from, ['raw']);
    const input = new ByteWindow();
    const output = new Sequence(onItem, options.duration, broadcast);
    const chunks = withWholeSignature(
      this.#source.chunks((remark) => input.remark({ ...remark, offset: this.info.bytes, length: 0 })),
    );
    try {
      const { value: first = new Uint8Array() } = await chunks.next();
      const all = prepended(first, chunks);
      const start = options.from ? undefined : mp4Start(first);
      if (broadcast?.hasIcy) this.info.wrappers.push('icy');
      if (broadcast?.station) this.info.station = broadcast.station;
      for await (const _ of start === undefined
        ? this.#readStream(all, input, output)
        : this.#readMp4(all, start, output)) {
        if (output.isOver) break;
        yield;
      }
    } finally {
      await chunks.return();
    }
    if (output.frameCount === 0) throw noFrames(this.info, options.from === 'raw');
    if (options.track && !this.info.container)
      throw new AacscopeError('usage', 'This stream has one track. Leave out --track.');
    output.flush();
    yield;
  }

  async readAll(onItem: (item: Item) => void): Promise<void> {
    for await (const _ of this.steps(onItem));
  }

  async *#readStream(chunks: Chunks, input: ByteWindow, output: Sequence): AsyncGenerator<void> {
    const reader = readLayers(
      { source: this.#source, pace: this.#pace, info: this.info, output, started: Date.now() },
      input,
    );
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
        const piece = chunk.subarray(at, at + CHUNK_BYTES);
        this.info.bytes += piece.length;
        input.write(piece);
        reader.next();
        yield;
      }
      if (
        this.#source.broadcast?.isLive &&
        output.frameCount === 0 &&
        this.info.bytes > MAX_LIVE_JUNK &&
        !this.info.container
      )
        break;
    }
    input.closed = true;
    reader.next();
  }

  async *#readMp4(chunks: Chunks, start: number, output: Sequence): AsyncGenerator<void> {
    const [file, { readMp4 }] = await Promise.all([
      this.#source.seekable?.(chunks) ?? heldInMemory(chunks),
      import('./mp4/read-mp4.js'),
    ]);
    Object.assign(this.info, { format: 'mp4', bytes: file.size });
    try {
      const steps = readMp4(file, start, output, this.#source.options?.track, (container) => {
        this.info.container = container;
      });
      // A file is read here without waiting, so timers and signals get a turn of their own now and then.
      for (let turn = Date.now(); !steps.next().done; yield) {
        if (Date.now() - turn < 100) continue;
        await new Promise((resolve) => setTimeout(resolve));
        turn = Date.now();
      }
    } finally {
      file.close?.();
    }
  }
}

async function* prepended(first: Uint8Array, rest: Chunks): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

function noFrames({ bytes, container, format }: StreamInfo, isRaw: boolean): AacscopeError {
  if (bytes === 0) return new AacscopeError('empty', 'The input is empty. Record or download it again.');
  if (isRaw)
    return new AacscopeError(
      'not-aac',
      'It does not start with a raw AAC block of that rate and profile. Try others, or leave out --from.',
    );
  if (container && container.tracks.length > 1)
    return new AacscopeError('empty', 'This audio track holds no whole AAC frame. Try another, with --track.');
  if (container || format !== 'adts')
    return new AacscopeError('empty', 'It holds no whole AAC frame. Record or download it again.');
  return new AacscopeError(
    'not-aac',
    `No whole AAC frame was found in ${bytes} bytes. It may be another format, or encrypted as a whole: try ffprobe on it.`,
  );
}
