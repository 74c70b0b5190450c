// A stream reader feeds the bytes of a source to the pipeline, in one pass and constant memory.

import { concat } from '../bits/bytes.js';
import { cutFrameWords } from '../framings/adts/cut-frame.js';
import { ADTS } from '../framings/adts/framing.js';
import { cutLoasWords } from '../framings/loas/cut-frame.js';
import { statedConfig } from '../framings/true-config.js';
import type { Reader } from '../items/byte-window.js';
import { ByteWindow, waitFor } from '../items/byte-window.js';
import type { Gap, Item } from '../items/item.js';
import type { Monitor } from '../items/monitor.js';
import type { ReadMode } from '../items/read-options.js';
import { Sequence } from '../items/sequence.js';
import type { RandomAccess } from '../items/source.js';
import { CHUNK_BYTES, type Chunks, heldInMemory, type Source } from '../items/source.js';
import { AacscopeError } from '../text/error.js';
import { ICY } from '../wrappers/detect-icy.js';
import { spelledChunks } from '../wrappers/pasted.js';
import type { StreamInfo } from './info.js';
import { readInput } from './pipeline.js';
import { readPlaylist } from './playlist.js';
import { HabitFinder } from './stages/habit-finder.js';
import { lossStages } from './stages/loss-stages.js';
import { SegmentLabels } from './stages/segment-labels.js';

/** A live stream is given up after this many bytes without a frame, since it has no end to search to. */
const MAX_LIVE_JUNK = 1024 * 1024;
/** What may be either a live stream or a file is searched for longer. */
const MAX_UNSIZED_JUNK = 256 * 1024 * 1024;
/** Random access never waits for input, so without a monitor timers and signals get a turn this often. */
const TURN_MS = 100;
/** This many bytes hold a frame's header and its config. */
const HEADER_BYTES = 64;

export class StreamReader {
  readonly info: StreamInfo = { format: ADTS.id, framing: ADTS, wrappers: [], bytes: 0 };
  readonly #source: Source;
  readonly #mode: ReadMode;
  /** This is the whole input, once a container has asked for random access. */
  #file: RandomAccess | undefined;
  /** These are kept to describe an input that has a header and no whole frame. */
  #firstBytes: Uint8Array = new Uint8Array();

  constructor(source: Source, mode: ReadMode = {}) {
    this.#source = source;
    this.#mode = mode;
    this.info.options = source.options;
  }

  get monitor(): Monitor | undefined {
    return this.#source.monitor;
  }

  /** Hands each item to `onItem`, and yields after every chunk so that the caller can catch up or stop. */
  async *steps(onItem: (item: Item) => void): AsyncGenerator<void> {
    const { options = {}, broadcast, monitor } = this.#source;
    const input = new ByteWindow();
    let labels: SegmentLabels | undefined;
    const edges: Gap[] = [];
    const emit = (item: Item): void => {
      if (broadcast?.mayBeLive && item.kind === 'gap' && item.causedBy === 'capture-edge') edges.push(item);
      // A playlist is known only once its first chunk has come.
      labels ??= broadcast?.playlist && new SegmentLabels(onItem, broadcast.playlist);
      if (labels) labels.add(item);
      else onItem(item);
    };
    const stages = lossStages(broadcast ? emit : onItem, () => broadcast?.isLive ?? false);
    const habits = new HabitFinder((item) => stages.add(item));
    monitor?.startPass();
    const add = (item: Item): void => {
      monitor?.reach(item.offset + item.length);
      habits.add(item);
    };
    const output = new Sequence(add, options.duration, broadcast);
    const given = this.#source.chunks((event) => input.addEvent({ ...event, offset: this.info.bytes, length: 0 }));
    const chunks = spelledChunks(given, (pasted) => {
      this.info.pasted = pasted;
      this.info.wrappers.push(pasted.encoding);
    });
    try {
      for await (const _ of this.#feed(chunks, input, output)) {
        if (output.isOver) break;
        yield;
      }
    } finally {
      await chunks.return();
      this.#file?.close?.();
    }
    if (output.frameCount === 0) throw noFrames(this.info, this.#firstBytes, options.from === 'raw');
    if (options.track && !this.info.container)
      throw new AacscopeError('usage', 'This stream has one track. Leave out --track.');
    output.flush();
    habits.flush();
    stages.flush();
    if (!output.isOver && !broadcast?.isLive && !this.info.container?.hasVideo) labels?.finish();
    if (!broadcast?.mayBeLive) this.info.cutStart = edges.map(({ causedBy: _, ...gap }) => gap);
    if (!output.isOver && options.duration !== undefined) this.#source.onEarlyEnd?.(output.seconds);
    yield;
  }

  async readAll(onItem: (item: Item) => void): Promise<void> {
    for await (const _ of this.steps(onItem));
  }

  /**
   * Reads all for a consumer whose work on one item may take long. Under a monitor the items of a step wait their turn, so
   * `info` may be ahead of them, and each is followed by `afterItem` and a pause.
   */
  async readWithPauses(onItem: (item: Item) => void, afterItem?: () => Promise<void>): Promise<void> {
    const { monitor } = this;
    if (!monitor) return this.readAll(onItem);
    const ready: Item[] = [];
    for await (const _ of this.steps((item) => ready.push(item))) {
      for (const item of ready.splice(0)) {
        onItem(item);
        await afterItem?.();
        await monitor.pause();
      }
    }
  }

  async *#feed(chunks: AsyncGenerator<Uint8Array, void>, input: ByteWindow, output: Sequence): AsyncGenerator<void> {
    const [source, info] = [this.#source, this.info];
    let next = await chunks.next();
    // The kind of broadcast is known only once its first chunk has come.
    const { isLive = false, mayBeLive = false, hasIcy, station, playlist } = source.broadcast ?? {};
    if (hasIcy) info.wrappers.push(ICY.id);
    if (station) info.station = station;

    /** This is the part of the current chunk that has not gone into the window yet. */
    let pending: Uint8Array = new Uint8Array();
    const randomAccess = (): Reader<RandomAccess> =>
      waitFor(this.#openRandomAccess(joined([input.peek(input.available), pending], chunks)));
    const { options = {} } = source;
    const mode = { ...this.#mode, isLive, trueConfig: statedConfig(options), sampleRate: options.sampleRate };
    const reading = { source, mode, info, output, started: Date.now(), randomAccess };
    const reader = playlist ? readPlaylist(reading, input, playlist) : readInput(reading, input);

    const maxJunk = isLive ? MAX_LIVE_JUNK : mayBeLive ? MAX_UNSIZED_JUNK : Number.POSITIVE_INFINITY;

    for (; !next.done; next = await chunks.next()) {
      for (pending = next.value; pending.length > 0 && !this.#file; yield) {
        const piece = pending.subarray(0, CHUNK_BYTES);
        pending = pending.subarray(piece.length);
        if (info.bytes < HEADER_BYTES) this.#firstBytes = concat([this.#firstBytes, piece.subarray(0, HEADER_BYTES)]);
        info.bytes += piece.length;
        input.write(piece);
        await resume(reader, source.monitor);
      }
      const isOnlyJunk = output.frameCount === 0 && info.bytes > maxJunk && !info.container;
      if (this.#file || isOnlyJunk) break;
    }
    input.closed = true;
    for (let turn = Date.now(); await resume(reader, source.monitor); yield) {
      if (source.monitor || Date.now() - turn < TURN_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turn = Date.now();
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

/** Runs a reader until it needs more bytes or pauses. Returns false once it has finished. */
async function resume(reader: Reader, monitor: Monitor | undefined): Promise<boolean> {
  for (;;) {
    const { value: wait, done } = reader.next();
    if (wait) await wait;
    if (monitor) await monitor.pause();
    if (!wait) return !done;
  }
}

async function* joined(first: readonly Uint8Array[], rest: Chunks): AsyncGenerator<Uint8Array> {
  yield* first;
  yield* rest;
}

function noFrames(
  { bytes, container, format, pasted }: StreamInfo,
  firstBytes: Uint8Array,
  isRaw: boolean,
): AacscopeError {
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
  const cutFrame = cutFrameWords(firstBytes, bytes) ?? cutLoasWords(firstBytes, bytes);
  if (cutFrame) return new AacscopeError('not-aac', cutFrame);
  if (pasted)
    return new AacscopeError(
      'not-aac',
      `The text was read as ${pasted.form}, and its ${bytes} bytes hold no whole AAC frame. For a checksum of any bytes, use "aacscope crc calc".`,
    );
  return new AacscopeError(
    'not-aac',
    `No whole AAC frame was found in ${bytes} bytes. It may be another format, or encrypted as a whole: try ffprobe on it.`,
  );
}
