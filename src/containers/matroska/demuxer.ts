// This file turns the blocks of one track into packets, and keeps track of the time that they count from.

import { copyOf } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { offsetOfByte } from '../../items/positions.js';
import type { MeasureAppended } from '../appended-stream.js';
import { MAX_RECORD_BYTES, type RecordReader, readRecords } from '../records.js';
import { AAC } from '../tracks.js';
import { type ClaimedEnd, UnitWriter } from '../unit-writer.js';
import { blockHeader, framesOf } from './block.js';
import { childOf, type Element, elementAt, ID, idAt, NANOSECONDS, positiveFloatOf, unsignedOf } from './ebml.js';
import { matroskaSyntax } from './syntax.js';
import { type AudioTrack, type TrackEntries, trackEntries } from './track-entries.js';

/** A tick has this many nanoseconds, unless TimestampScale says otherwise. */
const DEFAULT_SCALE = 1_000_000;
const CLUSTER_ID_BYTES = 4;

/** This is what is known of the Segment that is being read. Files that were joined have one each. */
interface Segment {
  /** These two are positions in the input, which are infinite where a live file gives no size. */
  end: number;
  clusterEnd: number;
  /** This is undefined until a cluster has given its timestamp, and again when a hole may have taken the next one's. */
  clusterTicks: number | undefined;
  tickSeconds: number;
  duration: number | undefined;
  /** The last cluster's timestamp lay beyond the duration. */
  wasPastEnd?: boolean;
  hasClusters: boolean;
  /** The Cues have followed the last cluster so far, so the audio has ended. */
  isPastClusters: boolean;
}

export class MatroskaDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #writer: UnitWriter;
  #numbers: ReadonlySet<number>;
  /** This is undefined in a joined file that has no AAC. */
  #track: AudioTrack | undefined;
  #segment = newSegment(Number.POSITIVE_INFINITY);
  /** Another file has been joined on, and its Tracks are still to come. */
  #awaitsTracks = false;

  /** The input must not have moved since `head` was taken from it, as the entries' positions count in that. */
  constructor(
    input: ByteWindow,
    output: ByteWindow,
    head: Uint8Array,
    entries: TrackEntries,
    track: AudioTrack,
    measure: MeasureAppended,
  ) {
    this.#input = input;
    this.#writer = new UnitWriter(input, output, track.config, measure);
    this.#numbers = entries.numbers;
    this.#select(track, head);
  }

  *demux(): Reader {
    const syntax = matroskaSyntax((number) => this.#numbers.has(number));
    yield* readRecords(this.#input, syntax, this);
    this.#writer.finish(this.#claimedEnd());
  }

  record(bytes: Uint8Array, length: number): void {
    const element = elementAt(bytes, 0);
    const segment = this.#segment;
    if (element?.id === ID.SimpleBlock) this.#block(bytes, element, length);
    else if (element?.id === ID.BlockGroup) this.#block(bytes, childOf(bytes, element, ID.Block), length);
    else if (element?.id === ID.Timestamp) this.#setClusterTime(unsignedOf(bytes, element));
    else if (element?.id === ID.Cluster) this.#enterCluster(element);
    else if (element?.id === ID.Cues) segment.isPastClusters = segment.hasClusters;
    else if (element?.id === ID.Segment) this.#enterSegment(element);
    else if (element?.id === ID.Info) this.#readInfo(bytes, element);
    else if (element?.id === ID.Tracks && this.#awaitsTracks) this.#readJoinedTracks(bytes, element);
    if (bytes.length === length || length > MAX_RECORD_BYTES) return;
    this.#writer.shortRecord(bytes.length, length);
    // An element that has lost its end may have lost the start of the next cluster with it.
    this.#leaveCluster();
  }

  *junk(offset: number, length: number, head?: Uint8Array): Reader {
    this.#writer.junk(offset, length, 'no Matroska element can be read here', head);
    if (!(yield* this.#clusterEndsAfter(0)) && !(yield* this.#clusterEndsAfter(length))) this.#leaveCluster();
  }

  /**
   * Says whether the cluster ends where it claimed to, once `inserted` bytes are allowed for. Only then is it sure that
   * the blocks after a hole count from its timestamp.
   */
  *#clusterEndsAfter(inserted: number): Reader<boolean> {
    const distance = this.#segment.clusterEnd + inserted - this.#input.position;
    if (distance <= 0 || distance > MAX_RECORD_BYTES) return false;
    const bytes = yield* this.#input.look(distance + CLUSTER_ID_BYTES);
    const next = idAt(bytes, distance);
    const isEnd = bytes.length === distance || next === ID.Cluster || next === ID.Cues || next === ID.Tags;
    if (isEnd) this.#segment.clusterEnd += inserted;
    return isEnd;
  }

  #block(bytes: Uint8Array, block: Element | undefined, length: number): void {
    const [input, writer, track] = [this.#input, this.#writer, this.#track];
    const header = block && blockHeader(bytes, block);
    const isCut = bytes.length < length;
    if (!block || !header || !this.#numbers.has(header.trackNumber)) {
      if (!isCut) writer.unreadable(input.offset, length, 'a block group has no block that can be read', 0);
      return;
    }
    if (header.trackNumber !== track?.id) return;
    const frames = framesOf(bytes, header, block.end);
    if (!frames || frames.start > bytes.length) {
      if (isCut) writer.cut(0, bytes.length, 1);
      else writer.unreadable(input.offset, length, 'the lacing does not fit its block', 1);
      return;
    }
    const { clusterTicks, tickSeconds } = this.#segment;
    let timestamp =
      clusterTicks === undefined ? undefined : (clusterTicks + header.timestamp) * tickSeconds - track.codecDelay;
    let at = frames.start;
    for (const [index, size] of frames.sizes.entries()) {
      if (at + size > bytes.length) {
        writer.cut(at, bytes.length - at, frames.sizes.length - index);
        return;
      }
      if (size > 0 || writer.strippedHeader) writer.unit(at, size, timestamp);
      timestamp = undefined;
      at += size;
    }
  }

  #enterCluster({ end }: Element): void {
    const clusterEnd = this.#input.position + end;
    Object.assign(this.#segment, { clusterEnd, clusterTicks: undefined, hasClusters: true, isPastClusters: false });
  }

  /** One cluster past the stated end has a damaged timestamp. If the next is past it too, the duration is wrong. */
  #setClusterTime(ticks: number | undefined): void {
    const segment = this.#segment;
    const isPastEnd = (ticks ?? 0) * segment.tickSeconds > (segment.duration ?? Number.POSITIVE_INFINITY);
    segment.clusterTicks = isPastEnd && !segment.wasPastEnd ? undefined : ticks;
    segment.wasPastEnd = isPastEnd;
  }

  #leaveCluster(): void {
    Object.assign(this.#segment, { clusterEnd: Number.POSITIVE_INFINITY, clusterTicks: undefined });
  }

  #enterSegment({ end }: Element): void {
    if (this.#segment.hasClusters) {
      this.#awaitsTracks = true;
      this.#writer.join();
    }
    this.#segment = newSegment(this.#input.position + end);
  }

  #readInfo(bytes: Uint8Array, info: Element): void {
    const tickSeconds = (unsignedOf(bytes, childOf(bytes, info, ID.TimestampScale)) || DEFAULT_SCALE) / NANOSECONDS;
    const ticks = positiveFloatOf(bytes, childOf(bytes, info, ID.Duration));
    Object.assign(this.#segment, { tickSeconds, duration: ticks && ticks * tickSeconds });
    this.#writer.startsAtZero = ticks !== undefined;
  }

  #readJoinedTracks(bytes: Uint8Array, tracks: Element): void {
    const { audio, numbers } = trackEntries(bytes, tracks);
    const readable = audio.filter(({ codec, encoding }) => codec === AAC && !encoding);
    this.#awaitsTracks = false;
    this.#numbers = numbers;
    this.#select(readable.find(({ id }) => id === this.#track?.id) ?? readable[0], bytes);
    if (!this.#track)
      this.#writer.unreadable(this.#input.offset, bytes.length, 'the file that is joined on here has no AAC track', 0);
  }

  /** `bytes` start at the input, and hold the track's entry. */
  #select(track: AudioTrack | undefined, bytes: Uint8Array): void {
    this.#track = track;
    if (!track) return;
    const { config, strippedHeader: header } = track;
    const { offset } = this.#input;
    const extents = header && this.#input.extents(header.body + 1);
    this.#writer.config = config;
    this.#writer.strippedHeader = header && {
      bytes: copyOf(bytes.subarray(header.body, header.end)),
      offset: offsetOfByte({ offset, extents }, header.body),
    };
  }

  #claimedEnd(): ClaimedEnd | 'reached' | undefined {
    const { end, duration, isPastClusters } = this.#segment;
    if (isPastClusters && !this.#writer.hasUncountedLoss) return 'reached';
    return Number.isFinite(end) ? { position: end, seconds: duration } : undefined;
  }
}

function newSegment(end: number): Segment {
  return {
    end,
    clusterEnd: Number.POSITIVE_INFINITY,
    clusterTicks: undefined,
    tickSeconds: DEFAULT_SCALE / NANOSECONDS,
    duration: undefined,
    hasClusters: false,
    isPastClusters: false,
  };
}
