import { concat } from '../bits/bytes.js';
import { ADTS } from '../framings/adts/framing.js';
import { statedConfig } from '../framings/config-claims.js';
import { ByteWindow, type Reader, waitFor } from '../items/byte-window.js';
import type { Item } from '../items/item.js';
import type { ReadMode } from '../items/read-options.js';
import { Sequence } from '../items/sequence.js';
import { type Chunks, heldInMemory, type RandomAccess, type Source } from '../items/source.js';
import { AacscopeError } from '../text/error.js';
import { ICY } from '../wrappers/detect-icy.js';
import { spelledChunks } from '../wrappers/pasted.js';
import type { StreamInfo } from './info.js';
import { noFrames, type Traces } from './no-frames.js';
import { readInput } from './pipeline.js';
import { readPlaylist } from './playlist.js';
import { isFault } from './stages/clock-interval.js';
import { Stages } from './stages/stages.js';
import { StreamMetadata } from './stages/stream-metadata.js';
import type { Task } from './task.js';

// Every command, the library and the inspector read a stream through `open`, in one pass and constant memory.

/** A reading is one pass over one source. */
export interface Reading {
  /** This fills as the reading goes on, and may be ahead of the items. */
  readonly info: StreamInfo;
  readonly task: Task;
  /** The items come in batches, since an hour has too many frames to await each. */
  readonly batches: AsyncGenerator<readonly Item[], void>;
}

/** A live stream is given up after this many bytes without a frame, since it has no end to search to. */
const MAX_LIVE_JUNK = 1024 * 1024;

/** What may be either a live stream or a file is searched for longer. */
const MAX_UNSIZED_JUNK = 256 * 1024 * 1024;

/** This many bytes hold a frame's header and its config. */
const HEADER_BYTES = 64;

export function open(source: Source, task: Task, mode: ReadMode = {}): Reading {
  const reader = new StreamReader(source, task, mode);
  return { info: reader.info, task, batches: reader.batches() };
}

/** Hands on every item of a reading, and pauses among them where their work takes long. */
export async function readEach({ batches, task }: Reading, onItem: (item: Item) => void): Promise<void> {
  for await (const batch of batches) {
    for (const item of batch) {
      onItem(item);
      if (task.isDue) await task.pause();
    }
  }
}

/** A stream reader feeds the bytes of a source to the pipeline, and the pipeline's items to the stages. */
class StreamReader {
  readonly info: StreamInfo;
  readonly #source: Source;
  readonly #task: Task;
  readonly #mode: ReadMode;
  /** This is the whole input, once a container has asked for random access. */
  #file: RandomAccess | undefined;
  readonly #traces: Traces = { firstBytes: new Uint8Array(), isBlank: true, hasFaults: false };

  constructor(source: Source, task: Task, mode: ReadMode) {
    this.#source = source;
    this.#task = task;
    this.#mode = mode;
    this.info = { format: ADTS.id, framing: ADTS, wrappers: [], bytes: 0, options: source.options, mode };
  }

  async *batches(): AsyncGenerator<readonly Item[], void> {
    const ready: Item[] = [];
    try {
      for await (const _ of this.#steps((item) => ready.push(item))) if (ready.length > 0) yield ready.splice(0);
    } catch (error) {
      // What was read before a failure still counts.
      if (ready.length > 0) yield ready;
      throw error;
    }
  }

  /** Hands each item to `emit`, and yields after every chunk so that the caller can catch up or stop. */
  async *#steps(emit: (item: Item) => void): AsyncGenerator<void> {
    const { options = {}, broadcast } = this.#source;
    const [info, task, input] = [this.info, this.#task, new ByteWindow()];
    const stages = new Stages(emit, broadcast, this.#mode);
    const metadata = new StreamMetadata(info);
    const add = (item: Item): void => {
      metadata.add(item);
      task.reach(item.offset + item.length);
      if (item.kind !== 'frame') this.#traces.hasFaults ||= isFault(item) || item.evidence !== undefined;
      stages.add(item);
    };
    const output = new Sequence(add, options.duration, broadcast);
    const given = this.#source.chunks((event) => input.addEvent({ ...event, offset: info.bytes, length: 0 }));
    const chunks = task.pass(
      spelledChunks(given, (pasted) => {
        info.pasted = pasted;
        info.wrappers.push(pasted.encoding);
      }),
    );
    try {
      for await (const _ of this.#feed(chunks, input, output)) {
        if (output.isOver) break;
        yield;
      }
    } finally {
      await chunks.return();
      this.#file?.close?.();
    }
    output.flush();
    if (output.frameCount === 0) throw noFrames(info, this.#traces, options.from === 'raw');
    if (options.track && !info.container)
      throw new AacscopeError('usage', 'This stream has one track. Leave out --track.');
    // Video may go on after the audio.
    stages.finish(!output.isOver && !broadcast?.isLive && !info.container?.hasVideo);
    if (!output.isOver && options.duration !== undefined) this.#source.onEarlyEnd?.(output.seconds);
    yield;
  }

  async *#feed(chunks: AsyncGenerator<Uint8Array, void>, input: ByteWindow, output: Sequence): AsyncGenerator<void> {
    const [source, info] = [this.#source, this.info];
    let next = await chunks.next();
    // The kind of broadcast is known only once its first chunk has come.
    const { isLive = false, mayBeLive = false, hasIcy, station, playlist } = source.broadcast ?? {};
    if (hasIcy) info.wrappers.push(ICY.id);
    if (station) info.station = station;
    const randomAccess = (): Reader<RandomAccess> =>
      waitFor(this.#openRandomAccess(joined(input.peek(input.available), chunks)));
    const { options = {} } = source;
    const mode = { ...this.#mode, isLive, trueConfig: statedConfig(options), sampleRate: options.sampleRate };
    const pass = { source, mode, info, output, started: Date.now(), randomAccess };
    const reader = playlist ? readPlaylist(pass, input, playlist) : readInput(pass, input);
    const maxJunk = isLive ? MAX_LIVE_JUNK : mayBeLive ? MAX_UNSIZED_JUNK : Number.POSITIVE_INFINITY;
    for (; !next.done; next = await chunks.next()) {
      const chunk = next.value;
      const traces = this.#traces;
      if (info.bytes < HEADER_BYTES) traces.firstBytes = concat([traces.firstBytes, chunk.subarray(0, HEADER_BYTES)]);
      traces.isBlank &&= chunk.every((byte) => byte === traces.firstBytes[0]);
      info.bytes += chunk.length;
      input.write(chunk);
      yield* this.#resume(reader);
      const isOnlyJunk = output.frameCount === 0 && info.bytes > maxJunk && !info.container;
      if (this.#file || isOnlyJunk) break;
    }
    input.closed = true;
    while (yield* this.#resume(reader));
  }

  /** Runs a reader until it needs more bytes, and yields wherever it waits. Returns false once it has finished. */
  async *#resume(reader: Reader): AsyncGenerator<void, boolean> {
    for (;;) {
      const { value: wait, done } = reader.next();
      await wait;
      await this.#task.pause();
      yield;
      if (!wait) return !done;
    }
  }

  async #openRandomAccess(all: Chunks): Promise<RandomAccess> {
    // The source's own random access would give the text, and not the bytes that it spells.
    const own = this.info.pasted ? undefined : this.#source.seekable?.(all);
    this.#file = await (own ?? heldInMemory(all));
    this.info.bytes = this.#file.size;
    return this.#file;
  }
}

async function* joined(first: Uint8Array, rest: Chunks): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}
