// This file turns the audio tags of one track into packets.

import { areEqual, bigEndian, byteAt, copyOf, spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { MAX_CONFIG_BYTES, type TrackConfig } from '../../items/packet.js';
import type { TransportEvent } from '../../items/transport-event.js';
import { count } from '../../text/words.js';
import type { MeasureAppended } from '../appended-stream.js';
import { quirkEvent } from '../quirks.js';
import { MAX_RECORD_BYTES, type RecordReader, readRecords } from '../records.js';
import { AAC } from '../tracks.js';
import { type ClaimedEnd, UnitWriter } from '../unit-writer.js';
import { type AudioData, audioData, PACKET_TYPE } from './audio-data.js';
import { metadataNumber } from './script-data.js';
import {
  FLV_SYNTAX,
  HAS_AUDIO,
  SIGNATURE,
  TAG_HEADER_BYTES,
  TAG_SIZE_BYTES,
  TAG_TYPE,
  type TagHeader,
  tagHeader,
} from './tag.js';

/** The last tag starts about this long before the end of a file that is whole. */
const LAST_TAG_SECONDS = 0.1;

export class FlvDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #output: ByteWindow;
  readonly #writer: UnitWriter;
  readonly #trackId: number;
  /** The file header stands at this position of the input. Files that were joined have one each. */
  #origin = 0;
  #claimed: ClaimedEnd | undefined;
  #latestTimestamp = 0;
  #hasAudio = false;
  #firstTimestamp: number | undefined;
  /** This is the sum of the tags' sizes so far, which some writers give as PreviousTagSize. */
  #tagBytes = 0;
  /** A wrong PreviousTagSize waits here for the next tag, since it may be only the start of a hole. */
  #wrongSize: TransportEvent | undefined;

  constructor(input: ByteWindow, output: ByteWindow, trackId: number, config: TrackConfig, measure: MeasureAppended) {
    this.#input = input;
    this.#output = output;
    this.#writer = new UnitWriter(input, output, config, measure);
    this.#trackId = trackId;
  }

  *demux(): Reader {
    yield* readRecords(this.#input, FLV_SYNTAX, this);
    // Editors leave a filesize that is out of date, so a file is short only if its duration says so too.
    const { seconds } = this.#claimed ?? {};
    const [start, reached] = [this.#firstTimestamp ?? 0, this.#latestTimestamp + LAST_TAG_SECONDS];
    // The duration is a length, so it counts from where a late clock starts.
    const isWhole = seconds !== undefined && reached >= (start > LAST_TAG_SECONDS ? start : 0) + seconds;
    this.#writer.finish(isWhole ? 'reached' : this.#claimed);
  }

  record(bytes: Uint8Array, length: number): undefined {
    if (this.#wrongSize) this.#output.addEvent(this.#wrongSize);
    this.#wrongSize = undefined;
    if (spells(bytes, 0, SIGNATURE)) this.#startFile(bytes);
    else this.#tag(bytes, tagHeader(bytes));
    // Some writers put each PreviousTagSize before its tag, so that none ends the file.
    const lacksOnlySize = bytes.length === length - TAG_SIZE_BYTES && bytes.length === this.#input.available;
    if (bytes.length < length && length <= MAX_RECORD_BYTES && !lacksOnlySize)
      this.#writer.shortRecord(bytes.length, length);
  }

  junk(offset: number, length: number, head?: Uint8Array): undefined {
    this.#wrongSize = undefined;
    this.#writer.junk(offset, length, 'no FLV tag can be read here', head);
  }

  #tag(bytes: Uint8Array, header: TagHeader): void {
    if (header.end <= bytes.length) this.#latestTimestamp = Math.max(this.#latestTimestamp, header.timestamp);
    if (header.end + TAG_SIZE_BYTES === bytes.length) this.#checkSize(bytes, header.end);
    if (header.type === TAG_TYPE.audio) this.#audioTag(bytes, header);
    else if (header.type === TAG_TYPE.script) {
      this.#claimed ??= this.#claimIn(bytes);
      this.#writer.startsAtZero = this.#claimed !== undefined;
    }
  }

  /** FFmpeg accepts the tag's size, one less, the size of its data and a running total. */
  #checkSize(tag: Uint8Array, size: number): void {
    const stated = bigEndian(tag, size, TAG_SIZE_BYTES);
    this.#tagBytes += size;
    if (stated === size || [size - 1, size - TAG_HEADER_BYTES, this.#tagBytes].includes(stated)) return;
    const detail = `it is ${stated} after a tag of ${count(size, 'byte')}`;
    this.#wrongSize = { code: 'wrong-tag-size', offset: this.#input.offset, length: 0, detail };
  }

  #startFile(header: Uint8Array): void {
    if (this.#hasAudio) this.#writer.join();
    else if (!(byteAt(header, SIGNATURE.length) & HAS_AUDIO))
      this.#output.addEvent(quirkEvent('denied-audio', this.#input.offset));
    [this.#firstTimestamp, this.#tagBytes] = [undefined, 0];
    [this.#origin, this.#claimed, this.#latestTimestamp] = [this.#input.position, undefined, 0];
  }

  #claimIn(script: Uint8Array): ClaimedEnd | undefined {
    const [bytes, seconds] = [metadataNumber(script, 'filesize'), metadataNumber(script, 'duration')];
    return bytes && seconds ? { position: this.#origin + Math.round(bytes), seconds } : undefined;
  }

  #audioTag(tag: Uint8Array, { timestamp, end, isEncrypted }: TagHeader): void {
    const writer = this.#writer;
    const all = audioData(tag, end);
    const data = all.find(({ trackId }) => trackId === this.#trackId);
    const isCut = end > tag.length;
    if (isCut && (data ? data.from > tag.length : all.length === 0)) writer.cut(0, tag.length, 1);
    if (!data || data.from === data.to || data.from > tag.length) return;
    const fault = isEncrypted ? 'an audio tag is encrypted' : faultOf(data);
    if (fault) writer.unreadable(this.#input.offset, tag.length, fault, Number(this.#hasAudio));
    else if (data.packetType === PACKET_TYPE.sequenceHeader) {
      if (!isCut) this.#configure(tag.subarray(data.from, data.to));
    } else if (data.packetType === PACKET_TYPE.frame) {
      this.#hasAudio = true;
      this.#firstTimestamp ??= timestamp;
      if (data.to > tag.length) writer.cut(data.from, tag.length - data.from, 1);
      else writer.unit(data.from, data.to - data.from, timestamp);
    }
  }

  /** Servers repeat the sequence header, which must not make the decoder's state start again. */
  #configure(bytes: Uint8Array): void {
    const known = this.#writer.config.audioSpecificConfig;
    if (known && areEqual(known, bytes)) return;
    this.#writer.config = { audioSpecificConfig: copyOf(bytes) };
  }
}

function faultOf({ codec, packetType, from, to }: AudioData): string | undefined {
  if (codec !== AAC) return `an audio tag says ${codec}, not AAC`;
  if (packetType === PACKET_TYPE.sequenceHeader)
    return to - from > MAX_CONFIG_BYTES ? 'a sequence header is too long to be one' : undefined;
  return Object.values(PACKET_TYPE).includes(packetType) ? undefined : `an audio tag has the packet type ${packetType}`;
}
