// This file turns the blocks of one track into packets, and keeps track of the time that they count from.

import { copyOf } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { forgetEnd } from '../../items/metadata.js';
import { offsetOfByte } from '../../items/positions.js';
import { count } from '../../text/words.js';
import type { MeasureAppended } from '../appended-stream.js';
import { MAX_RECORD_BYTES, type RecordReader, readRecords } from '../records.js';
import { AAC, type TrackList } from '../tracks.js';
import { type ClaimedEnd, UnitWriter } from '../unit-writer.js';
import { blockHeader, framesOf } from './block.js';
import { crcHolds, hasCrc, nameOfElement } from './checksums.js';
import { blocksOfWhole, CLUSTER_START_BYTES, clusterTicksAt, MAX_CLUSTER_BYTES } from './cluster.js';
import { childOf, type Element, elementAt, ID, idAt, NANOSECONDS, positiveFloatOf, unsignedOf } from './ebml.js';
import type { MetadataReader } from './metadata.js';
import { isTopLevelId, matroskaSyntax } from './syntax.js';
import { type AudioTrack, type TrackEntries, trackEntries } from './track-entries.js';

/** A tick has this many nanoseconds, unless TimestampScale says otherwise. */
const DEFAULT_SCALE = 1_000_000;
const CLUSTER_ID_BYTES = 4;
/** A cluster that lies this many seconds outside the file's span of time may be another recording's. */
const STRAY_SECONDS = 10;

export interface MatroskaSetup {
  /** The entries' positions count in these bytes. They start at `offset`, or else at the input, which has not moved since. */
  bytes: Uint8Array;
  offset: number | undefined;
  entries: TrackEntries;
  track: AudioTrack;
  crcs: NonNullable<TrackList['crcs']>;
  reader: MetadataReader;
}

/** This is what is known of the Segment that is being read. Files that were joined have one each. */
interface Segment {
  /** These two are positions in the input, which are infinite where a live file gives no size. */
  end: number;
  clusterEnd: number;
  /** This is undefined until a cluster has given its timestamp, and again when a hole may have taken the next one's. */
  clusterTicks: number | undefined;
  tickSeconds: number;
  duration: number | undefined;
  /** These are the timestamps of the first cluster and of the latest block, in ticks. */
  firstTicks?: number | undefined;
  latestTicks?: number;
  /** The last cluster's timestamp lay beyond the duration. */
  wasPastEnd?: boolean;
  hasClusters: boolean;
  /** The Cues have followed the last cluster so far, so the audio has ended. */
  isPastClusters: boolean;
}

export class MatroskaDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #output: ByteWindow;
  readonly #writer: UnitWriter;
  readonly #syntax = matroskaSyntax((number) => this.#numbers.has(number));
  readonly #crcs: MatroskaSetup['crcs'];
  /** Only the first of several joined files gives the metadata. */
  #reader: MetadataReader | undefined;
  #numbers: ReadonlySet<number>;
  /** This is undefined in a joined file that has no AAC. */
  #track: AudioTrack | undefined;
  #segment = newSegment(Number.POSITIVE_INFINITY);
  /** Another file has been joined on, and its Tracks are still to come. */
  #awaitsTracks = false;

  constructor(
    input: ByteWindow,
    output: ByteWindow,
    { bytes, offset, entries, track, crcs, reader }: MatroskaSetup,
    measure: MeasureAppended,
  ) {
    this.#input = input;
    this.#output = output;
    this.#writer = new UnitWriter(input, output, track.config, measure);
    this.#numbers = entries.numbers;
    this.#crcs = crcs;
    this.#reader = reader;
    this.#select(track, bytes, offset);
  }

  *demux(): Reader {
    yield* readRecords(this.#input, this.#syntax, this);
    this.#writer.finish(this.#claimedEnd());
  }

  record(bytes: Uint8Array, length: number): Reader | undefined {
    const element = elementAt(bytes, 0);
    const segment = this.#segment;
    if (element?.id === ID.Cluster && bytes.length === length) return this.#enterCluster(element);
    if (element && isTopLevelId(element.id) && this.#failsCrc(bytes, element)) {
      const detail = `in the ${nameOfElement(element.id)} element`;
      this.#output.addEvent({ code: 'table-crc-mismatch', offset: this.#input.offset, length, detail });
    }
    if (element && isTopLevelId(element.id)) this.#reader?.addElement(bytes, element);
    if (element?.id === ID.SimpleBlock) this.#block(bytes, element, length);
    else if (element?.id === ID.BlockGroup) this.#block(bytes, childOf(bytes, element, ID.Block), length, element);
    else if (element?.id === ID.Timestamp) this.#setClusterTime(unsignedOf(bytes, element));
    else if (element?.id === ID.Cues) segment.isPastClusters = segment.hasClusters;
    else if (element?.id === ID.Segment) this.#enterSegment(element);
    else if (element?.id === ID.Info) this.#readInfo(bytes, element);
    else if (element?.id === ID.Tracks && this.#awaitsTracks) this.#readJoinedTracks(bytes, element);
    if (bytes.length === length || length > MAX_RECORD_BYTES) return undefined;
    this.#writer.shortRecord(bytes.length, length);
    // An element that has lost its end may have lost the start of the next cluster with it.
    this.#leaveCluster();
    return undefined;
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

  #block(bytes: Uint8Array, block: Element | undefined, length: number, group?: Element): void {
    const [input, writer, track] = [this.#input, this.#writer, this.#track];
    const header = block && blockHeader(bytes, block);
    const isCut = bytes.length < length;
    if (!block || !header || !this.#numbers.has(header.trackNumber)) {
      if (!isCut) writer.unreadable(input.offset, length, 'a block group has no block that can be read', 0);
      return;
    }
    const segment = this.#segment;
    if (segment.clusterTicks !== undefined) segment.latestTicks = segment.clusterTicks + header.timestamp;
    this.#reader?.addBlock(bytes, group, header.trackNumber, (segment.latestTicks ?? 0) * segment.tickSeconds);
    if (header.trackNumber !== track?.id) return;
    const frames = framesOf(bytes, header, block.end);
    if (!frames || frames.start > bytes.length) {
      if (isCut) writer.cut(0, bytes.length, 1);
      else writer.unreadable(input.offset, length, 'the lacing does not fit its block', 1);
      return;
    }
    const { clusterTicks, tickSeconds } = segment;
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

  /** Verifies an element's CRC-32, if it has one. */
  #failsCrc(bytes: Uint8Array, element: Element): boolean {
    const holds = crcHolds(bytes, element);
    if (holds !== undefined) this.#crcs[holds ? 'ok' : 'mismatch']++;
    return holds === false;
  }

  *#enterCluster(cluster: Element): Reader {
    const [input, { end }] = [this.#input, cluster];
    const start = yield* input.look(CLUSTER_START_BYTES);
    const ticks = clusterTicksAt(start, 0);
    const [isFar, isLate] = [this.#secondsOutside(ticks) > STRAY_SECONDS, this.#startsLate(ticks)];
    const isWanted = (isFar || isLate || hasCrc(start, cluster)) && end <= MAX_CLUSTER_BYTES;
    const bytes = isWanted ? yield* input.look(end + CLUSTER_START_BYTES) : start;
    const blocks = isWanted ? blocksOfWhole(bytes, cluster, this.#syntax) : undefined;
    const { offset } = input;
    if (blocks && isFar && this.#isStray(clusterTicksAt(bytes, end), blocks.at(-1)?.header.timestamp ?? 0)) {
      this.#output.startPacket({
        kind: 'unreadable',
        offset,
        length: end,
        detail: 'a cluster of another recording',
        loss: { basis: 'clock', frames: 0 },
      });
      input.advance(end);
      return;
    }
    // A clock that starts late is believed if the next cluster goes on from there.
    if (isLate && (clusterTicksAt(bytes, end) ?? Number.POSITIVE_INFINITY) >= (ticks ?? 0))
      this.#segment.firstTicks = ticks;
    if (blocks && this.#failsCrc(bytes, cluster)) {
      const frames = blocks.reduce(
        (sum, { header, frames }) => sum + (header.trackNumber === this.#track?.id ? frames : 0),
        0,
      );
      const detail = `the cluster has ${count(end, 'byte')}, with ${count(frames, 'frame')} from this one on`;
      this.#output.addEvent({ code: 'cluster-crc-mismatch', offset, length: 0, detail });
    }
    const clusterEnd = input.position + end;
    Object.assign(this.#segment, { clusterEnd, clusterTicks: undefined, hasClusters: true, isPastClusters: false });
  }

  /**
   * Says whether a cluster with a far timestamp is no part of the file. One whose timestamp is only damaged leaves room for
   * its own blocks before the next.
   */
  #isStray(nextTicks: number | undefined, ownTicks: number): boolean {
    const { end, latestTicks = 0, wasPastEnd } = this.#segment;
    if (wasPastEnd) return false;
    return this.#input.position >= end || (nextTicks !== undefined && Math.abs(nextTicks - latestTicks) <= ownTicks);
  }

  /** Returns how far a timestamp lies outside the file's span of time. The duration may count from the first cluster. */
  #secondsOutside(ticks: number | undefined): number {
    const { firstTicks, latestTicks = 0, tickSeconds, duration, end } = this.#segment;
    if (ticks === undefined || firstTicks === undefined || duration === undefined) return 0;
    // Clusters behind a Segment's end that continue the clock show its size and its duration to be out of date.
    const reached = this.#input.position >= end ? latestTicks * tickSeconds : 0;
    const [first, seconds] = [firstTicks * tickSeconds, ticks * tickSeconds];
    return Math.max(0, first - seconds, seconds - Math.max(first + duration, reached));
  }

  #startsLate(ticks = 0): boolean {
    const { firstTicks, tickSeconds, duration = Number.POSITIVE_INFINITY } = this.#segment;
    return firstTicks === undefined && ticks * tickSeconds > duration;
  }

  /** One cluster outside the stated span has a damaged timestamp. If the next is outside too, the duration is wrong. */
  #setClusterTime(ticks: number | undefined): void {
    const segment = this.#segment;
    const isPastEnd = this.#startsLate(ticks) || this.#secondsOutside(ticks) > 0;
    if (!isPastEnd || segment.wasPastEnd) segment.firstTicks ??= ticks;
    segment.clusterTicks = isPastEnd && !segment.wasPastEnd ? undefined : ticks;
    segment.wasPastEnd = isPastEnd;
  }

  #leaveCluster(): void {
    Object.assign(this.#segment, { clusterEnd: Number.POSITIVE_INFINITY, clusterTicks: undefined });
  }

  #enterSegment({ end }: Element): void {
    if (this.#segment.hasClusters) {
      this.#awaitsTracks = true;
      if (this.#reader) forgetEnd(this.#reader.metadata);
      this.#reader = undefined;
      this.#writer.join();
    }
    this.#segment = newSegment(this.#input.position + end);
  }

  #readInfo(bytes: Uint8Array, info: Element): void {
    const tickSeconds = (unsignedOf(bytes, childOf(bytes, info, ID.TimestampScale)) || DEFAULT_SCALE) / NANOSECONDS;
    const ticks = positiveFloatOf(bytes, childOf(bytes, info, ID.Duration));
    Object.assign(this.#segment, { tickSeconds, duration: ticks && ticks * tickSeconds });
    this.#writer.startsAtZero = ticks !== undefined;
    this.#reader?.setDuration(this.#segment.duration);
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

  /** `bytes` hold the track's entry. They start at the input, unless their offset is given. */
  #select(track: AudioTrack | undefined, bytes: Uint8Array, at?: number): void {
    this.#track = track;
    if (!track) return;
    const { config, strippedHeader: header } = track;
    const offset = at ?? this.#input.offset;
    const extents = header && at === undefined ? this.#input.extents(header.body + 1) : undefined;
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
