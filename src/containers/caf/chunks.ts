import { bigEndian, byteAt } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { fetching, type Wait } from '../../items/fetching.js';
import { MAX_TRIM_SECONDS, type Trims } from '../../items/metadata.js';
import type { RandomAccess } from '../../items/source.js';
import { type TagEntry, textEntry } from '../../items/tag-entries.js';
import { latin1 } from '../../text/decode.js';
import { printable } from '../../text/escape.js';
import type { Box } from '../mp4/boxes.js';
import { AAC } from '../tracks.js';

// A CAF file is a header and a row of chunks, each with a type and a size of 64 bits.

const FILE_HEADER_BYTES = 8;
const CHUNK_HEADER_BYTES = 12;
const MAX_CHUNKS = 4096;

/** Returns the first chunk of each type, and where their row breaks off. */
export function* chunksOf(file: RandomAccess): Reader<{ chunks: Map<string, Box>; end: number }> {
  const chunks = new Map<string, Box>();
  for (const chunk of chunksInOrder(file)) {
    if (chunk instanceof Promise) yield chunk;
    else if (chunk.isJunk) return { chunks, end: chunk.start };
    else if (!chunks.has(chunk.type)) chunks.set(chunk.type, chunk);
  }
  return { chunks, end: file.size };
}

/** Yields the chunks and the waits for their headers, and last any junk. One of the size -1 runs to the end of the file. */
export function* chunksInOrder(file: RandomAccess): Generator<(Box & { isJunk?: true }) | Wait> {
  let start = FILE_HEADER_BYTES;
  for (let left = MAX_CHUNKS; left > 0 && start + CHUNK_HEADER_BYTES <= file.size; left--) {
    const header = yield* fetching(() => file.read(start, CHUNK_HEADER_BYTES));
    const [type, body] = [latin1(header.subarray(0, 4)), start + CHUNK_HEADER_BYTES];
    const end = byteAt(header, 4) & 0x80 ? file.size : body + bigEndian(header, 4, 8);
    const mayBeCut = type === 'data' || type === 'pakt';
    if (!/^[ -~]{4}$/.test(type) || (end > file.size && !mayBeCut))
      return yield { type: '', start, body, end: file.size, isJunk: true };
    yield { type, start, body, end };
    start = end;
  }
}

/** This is what the `desc` chunk says. With `packetSamples` of 0, each packet has its own duration. */
export interface Description {
  codec: string;
  sampleRate: number;

  packetSamples: number;
}

const CODECS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['aac ', 'aach', 'aacp', 'aacl', 'aace', 'aacf', 'aacg', 'usac'].map((format) => [format, AAC]),
  ),
  lpcm: 'PCM',
  alac: 'ALAC',
  ima4: 'ADPCM',
  ulaw: 'G.711',
  alaw: 'G.711',
  opus: 'Opus',
  flac: 'FLAC',
  '.mp3': 'MP3',
  'ac-3': 'AC-3',
};
export const DESCRIPTION_BYTES = 32;

export function description(bytes: Uint8Array): Description {
  const format = latin1(bytes.subarray(8, 12));
  const sampleRate = new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0);
  return {
    codec: CODECS[format] ?? `"${printable(format)}"`,
    sampleRate: sampleRate > 0 && Number.isFinite(sampleRate) ? Math.round(sampleRate) : 0,

    packetSamples: bigEndian(bytes, 20, 4),
  };
}

/** The counts of packets and of valid samples have 64 bits each, and priming and padding 32. */
export const PACKET_TABLE = { validAt: 8, primingAt: 16, entriesAt: 24 };

export function packetTrims(table: Uint8Array, { sampleRate }: Description): Trims {
  const secondsAt = (at: number, width: number): number | undefined =>
    (sampleRate && bigEndian(table, at, width) / sampleRate) || undefined;
  const [priming, playedSeconds] = [secondsAt(PACKET_TABLE.primingAt, 4), secondsAt(PACKET_TABLE.validAt, 8)];
  return (priming ?? 0) > MAX_TRIM_SECONDS ? {} : { priming, playedSeconds };
}
const MORE = 0x80;

/** Yields the size of each packet that the `pakt` chunk both counts and holds, and where its entry ends. A number has 7 bits in each byte. */
export function* packetEntries(
  table: Uint8Array,
  { packetSamples }: Description,
): Generator<{ size: number; end: number }> {
  let at = PACKET_TABLE.entriesAt;
  const number = (): number => {
    let value = 0;
    do value = 128 * value + (byteAt(table, at) & ~MORE);
    while (byteAt(table, at++) & MORE);
    return value;
  };
  for (let left = bigEndian(table, 0, 8); left > 0 && at < table.length; left--) {
    const size = number();
    if (!packetSamples) number();
    yield { size, end: at };
  }
}

/** The `info` chunk has a count, and then keys and values that each end in a zero. */
export function infoTags(info: Uint8Array): TagEntry[] {
  const texts = new TextDecoder().decode(info.subarray(4)).split('\0');
  return texts.flatMap((key, at) => (at % 2 === 0 ? textEntry(key, texts[at + 1]) : []));
}
