import { littleEndian } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { latin1 } from '../../text/decode.js';
import { recordAround } from '../outline/chain.js';
import { bytesPart, type FieldLayout, FieldList, FOUR_LETTERS, inHex, textPart } from '../outline/fields.js';
import {
  type ByteSpan,
  bulk,
  type Describe,
  type Part,
  partGroup,
  payloadParts,
  unlessEmpty,
  unreadable,
} from '../outline/part.js';
import { AVI_SYNTAX, CHUNK_HEADER_BYTES, chunkSize, LIST_HEADER_BYTES, streamAt } from './chunks.js';

// An AVI file describes itself by its tree of chunks. Around a frame lies one chunk.

const LAYOUTS: Readonly<Record<string, FieldLayout>> = {
  avih: {
    dwMicroSecPerFrame: 32,
    dwMaxBytesPerSec: 32,
    dwPaddingGranularity: 32,
    dwFlags: [32, inHex],
    dwTotalFrames: 32,
    dwInitialFrames: 32,
    dwStreams: 32,
  },
  strh: {
    fccType: FOUR_LETTERS,
    fccHandler: [32, inHex],
    dwFlags: [32, inHex],
    wPriority: 16,
    wLanguage: 16,
    dwInitialFrames: 32,
    dwScale: 32,
    dwRate: 32,
    dwStart: 32,
    dwLength: 32,
    dwSuggestedBufferSize: 32,
    dwQuality: 32,
    dwSampleSize: 32,
  },
};
const WAVE_FORMAT = {
  wFormatTag: [16, inHex],
  nChannels: 16,
  nSamplesPerSec: 32,
  nAvgBytesPerSec: 32,
  nBlockAlign: 16,
  wBitsPerSample: 16,
  cbSize: 16,
} as const;
const CHUNK_WORDS: Readonly<Record<string, string>> = {
  avih: 'the main header',
  strh: "the stream's header",
  strf: "the stream's format",
  idx1: 'the index',
  JUNK: 'unused',
};

export const describe: Describe = (file) => ({
  outline: () => chunksWithin(file, { start: 0, end: file.size }, ''),
  around(offset, audio) {
    const chunk = recordAround(file, AVI_SYNTAX, offset);
    return chunk ? [chunkPart(file, chunk.start, '', audio)] : [];
  },
});

/** `context` is the type of the list or, after a stream's header, the type of that stream. */
function* chunksWithin(file: RandomAccess, { start, end }: ByteSpan, listType: string): Generator<Part> {
  let context = listType;
  for (let at = start; at + CHUNK_HEADER_BYTES <= Math.min(end, file.size); ) {
    const head = latin1(file.read(at, LIST_HEADER_BYTES));
    if (!/^[ -~]{4}/.test(head)) return yield unreadable({ start: at, end }, 'chunk');
    const part = chunkPart(file, at, context);
    yield part;
    if (part.name === 'strh') context = head.slice(CHUNK_HEADER_BYTES);
    at += part.bits / 8;
  }
}

function chunkPart(file: RandomAccess, start: number, context: string, audio: readonly ByteSpan[] = []): Part {
  const head = file.read(start, LIST_HEADER_BYTES);
  const [id, type] = [latin1(head.subarray(0, 4)), latin1(head.subarray(CHUNK_HEADER_BYTES))];
  const [isList, size, stream] = [id === 'RIFF' || id === 'LIST', chunkSize(head, 0), streamAt(head, 0)];
  // A recorder that dies leaves the size of its open lists at 0.
  const chunk = { start, end: isList && size === 0 ? file.size : start + CHUNK_HEADER_BYTES + size };
  const padding = { start: chunk.end, end: Math.min(chunk.end + (size % 2), file.size) };
  const isVideo = stream >= 0 && id[2] === 'd';
  const isWave = id === 'strf' && context === 'auds';
  function* parts(): Generator<Part> {
    const fields = new FieldList(file, chunk, littleEndian).add({ id: FOUR_LETTERS, size: 32 });
    const { rest } = fields.add(isList ? { type: FOUR_LETTERS } : isWave ? WAVE_FORMAT : (LAYOUTS[id] ?? {}));
    yield* fields.parts;
    if (isList) yield* chunksWithin(file, rest, type);
    else if (isWave) yield* bytesPart(file, 'config', rest);
    else if (context === 'INFO') yield* textPart(file, 'text', rest);
    else yield* payloadParts(isVideo ? 'video' : 'data', rest, audio);
    yield* unlessEmpty('padding', padding);
  }
  const words = isList ? type.trim() : stream >= 0 ? `stream ${stream}` : CHUNK_WORDS[id];
  const part = partGroup(id, { start, end: Math.max(chunk.end, padding.end) }, parts, words);
  return isList && type === 'movi' ? bulk(part) : part;
}
