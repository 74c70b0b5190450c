import { concat, copyOf, littleEndian, spells } from '../../bits/bytes.js';
import type { Metadata } from '../../items/metadata.js';
import { MAX_CONFIG_BYTES, type TrackConfig } from '../../items/packet.js';
import { type TagEntry, textEntry } from '../../items/tag-entries.js';
import { textBeforeZero } from '../../text/decode.js';
import type { Identify } from '../mpeg-ts/probe.js';
import { forEachRecord } from '../records.js';
import { AAC } from '../tracks.js';
import { waveFormat } from '../wave-format.js';
import { AVI_SYNTAX, CHUNK_HEADER_BYTES, chunkSize, chunksIn, isChunk, LIST_HEADER_BYTES, streamAt } from './chunks.js';

// This file reads the list of streams from the head of an AVI file, and samples the audio to see how it is stored.

export interface AviStream {
  /** Streams of all kinds are counted from 0. */
  id: number;
  codec: string;
  config: TrackConfig;
  /** The chunks are pieces of ADTS or LOAS, and not one block each. */
  isFramed: boolean;
  hasData: boolean;
  /** The stream's clock counts chunks or, if this is not 0, units of so many bytes. Each lasts `tickSeconds`. */
  tickBytes: number;
  tickSeconds: number;
  /** The header claims this many of them. */
  ticks: number;
}

export interface AviProbe {
  audio: AviStream[];
  hasVideo: boolean;
  metadata: Metadata;
}

const SAMPLE_CHUNKS = 16;
/** A chunk's id has two digits for its stream. */
const MAX_STREAMS = 100;
const INFO_IDS = {
  title: 'INAM',
  artist: 'IART',
  album: 'IPRD',
  genre: 'IGNR',
  date: 'ICRD',
  track: 'IPRT',
  copyright: 'ICOP',
  comment: 'ICMT',
} as const;

/** Returns undefined if the head has no list of streams. */
export function probeAvi(head: Uint8Array, identify: Identify): AviProbe | undefined {
  let lists: Uint8Array[] = [];
  const samples = new Map<number, Uint8Array[]>();
  const metadata: Metadata = {};
  forEachRecord(head, AVI_SYNTAX, (chunk) => {
    const content = chunk.subarray(LIST_HEADER_BYTES);
    if (isChunk(chunk, 0, 'LISThdrl') && lists.length === 0)
      lists = chunksIn(content, 'LISTstrl').slice(0, MAX_STREAMS);
    if (isChunk(chunk, 0, 'LISTINFO')) metadata.tags ??= infoTags(content);
    const [stream, data] = [
      streamAt(chunk, 0),
      chunk.subarray(CHUNK_HEADER_BYTES, CHUNK_HEADER_BYTES + chunkSize(chunk, 0)),
    ];
    const sample = samples.get(stream) ?? [];
    if (data.length > 0 && sample.length < SAMPLE_CHUNKS) samples.set(stream, [...sample, data]);
  });
  if (lists.length === 0) return undefined;
  const parts = lists.map((list) => ['strh', 'strf'].map((id) => chunksIn(list, id)[0] ?? new Uint8Array()));
  const audio = parts.flatMap(([header, format], id) =>
    header && format && spells(header, 0, 'auds')
      ? audioStream(id, header, format, concat(samples.get(id) ?? []), identify)
      : [],
  );
  return { audio, hasVideo: parts.some(([header]) => header && spells(header, 0, 'vids')), metadata };
}

function audioStream(
  id: number,
  header: Uint8Array,
  format: Uint8Array,
  payload: Uint8Array,
  identify: Identify,
): AviStream {
  const field = (at: number): number => littleEndian(header, at, 4);
  const { codec, sampleRate, extra } = waveFormat(format);
  const isFramed = identify.identifyFraming(payload) !== undefined;
  return {
    id,
    codec: isFramed ? AAC : codec,
    config: { audioSpecificConfig: copyOf(extra.subarray(0, MAX_CONFIG_BYTES)), sampleRate },
    isFramed,
    hasData: payload.length > 0,
    tickBytes: field(44),
    tickSeconds: field(24) && field(20) / field(24),
    ticks: field(32),
  };
}

function infoTags(list: Uint8Array): TagEntry[] {
  return Object.entries(INFO_IDS).flatMap(([name, id]) =>
    chunksIn(list, id).flatMap((text) => textEntry(name, textBeforeZero(text))),
  );
}
