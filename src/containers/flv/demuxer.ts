// This file turns the audio tags of one track into packets.

import { copyOf, spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { TrackConfig } from '../../items/packet.js';
import type { MeasureAppended } from '../appended-stream.js';
import { MAX_RECORD_BYTES, type RecordReader, readRecords } from '../records.js';
import { AAC } from '../tracks.js';
import { type ClaimedEnd, UnitWriter } from '../unit-writer.js';
import { type AudioData, audioData, PACKET_TYPE } from './audio-data.js';
import { MAX_CONFIG_BYTES } from './probe.js';
import { metadataNumber } from './script-data.js';
import { FLV_SYNTAX, SIGNATURE, TAG_TYPE, type TagHeader, tagHeader } from './tag.js';

/** The last tag starts about this long before the end of a file that is whole. */
const LAST_TAG_SECONDS = 0.1;

export class FlvDemuxer implements RecordReader {
  readonly #input: ByteWindow;
  readonly #writer: UnitWriter;
  readonly #trackId: number;
  /** The file header stands at this position of the input. Files that were joined have one each. */
  #origin = 0;
  #claimed: ClaimedEnd | undefined;
  #latestTimestamp = 0;
  #hasAudio = false;

  constructor(input: ByteWindow, output: ByteWindow, trackId: number, config: TrackConfig, measure: MeasureAppended) {
    this.#input = input;
    this.#writer = new UnitWriter(input, output, config, measure);
    this.#trackId = trackId;
  }

  *demux(): Reader {
    yield* readRecords(this.#input, FLV_SYNTAX, this);
    // Editors leave a filesize that is out of date, so a file is short only if its duration says so too.
    const { seconds } = this.#claimed ?? {};
    const isWhole = seconds !== undefined && this.#latestTimestamp + LAST_TAG_SECONDS >= seconds;
    this.#writer.finish(isWhole ? 'reached' : this.#claimed);
  }

  record(bytes: Uint8Array, length: number): void {
    if (spells(bytes, 0, SIGNATURE)) this.#startFile();
    else this.#tag(bytes, tagHeader(bytes));
    if (bytes.length < length && length <= MAX_RECORD_BYTES) this.#writer.shortRecord(bytes.length, length);
  }

  junk(offset: number, length: number, head?: Uint8Array): undefined {
    this.#writer.junk(offset, length, 'no FLV tag can be read here', head);
  }

  #tag(bytes: Uint8Array, header: TagHeader): void {
    if (header.end <= bytes.length) this.#latestTimestamp = Math.max(this.#latestTimestamp, header.timestamp);
    if (header.type === TAG_TYPE.audio) this.#audioTag(bytes, header);
    else if (header.type === TAG_TYPE.script) {
      this.#claimed ??= this.#claimIn(bytes);
      this.#writer.startsAtZero = this.#claimed !== undefined;
    }
  }

  #startFile(): void {
    if (this.#hasAudio) this.#writer.join();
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
      if (data.to > tag.length) writer.cut(data.from, tag.length - data.from, 1);
      else writer.unit(data.from, data.to - data.from, timestamp);
    }
  }

  /** Servers repeat the sequence header, which must not make the decoder's state start again. */
  #configure(bytes: Uint8Array): void {
    const known = this.#writer.config.audioSpecificConfig;
    if (known?.length === bytes.length && known.every((byte, at) => byte === bytes[at])) return;
    this.#writer.config = { audioSpecificConfig: copyOf(bytes) };
  }
}

function faultOf({ codec, packetType, from, to }: AudioData): string | undefined {
  if (codec !== AAC) return `an audio tag says ${codec}, not AAC`;
  if (packetType === PACKET_TYPE.sequenceHeader)
    return to - from > MAX_CONFIG_BYTES ? 'a sequence header is too long to be one' : undefined;
  return Object.values(PACKET_TYPE).includes(packetType) ? undefined : `an audio tag has the packet type ${packetType}`;
}
