import { Column } from '../../bits/column.js';
import type { RandomAccess } from '../../items/source.js';
import { type Box, MAX_TABLE_BYTES } from '../mp4/boxes.js';
import { bytesPart, type FieldLayout, FieldList, FOUR_LETTERS, fieldsIn, inHex, textPart } from '../outline/fields.js';
import { audioPart, type Describe, opaque, type Part, partGroup, unlessEmpty, unreadable } from '../outline/part.js';
import type { Description } from './chunks.js';
import { chunksInOrder, DESCRIPTION_BYTES, description, PACKET_TABLE, packetEntries } from './chunks.js';
import { EDIT_COUNT_BYTES } from './demuxer.js';

// A CAF file describes itself by its chunks. Around a frame lie the data chunk, and the frame's entry in the packet table.

const LAYOUTS: Readonly<Record<string, FieldLayout>> = {
  desc: {
    mFormatID: FOUR_LETTERS,
    mFormatFlags: 32,
    mBytesPerPacket: 32,
    mFramesPerPacket: 32,
    mChannelsPerFrame: 32,
    mBitsPerChannel: 32,
  },
  pakt: { mNumberPackets: 64, mNumberValidFrames: 64, mPrimingFrames: 32, mRemainderFrames: 32 },
  chan: { mChannelLayoutTag: [32, inHex], mChannelBitmap: [32, inHex], mNumberChannelDescriptions: 32 },
  info: { mNumEntries: 32 },
  data: { mEditCount: 32 },
};
const CHUNK_WORDS: Readonly<Record<string, string>> = {
  desc: 'the audio format',
  kuki: "the decoder's config",
  pakt: 'packet sizes',
  chan: 'the speakers',
  info: 'the tags',
  data: 'the media',
  free: 'unused',
};
const FILE_HEADER = { mFileType: FOUR_LETTERS, mFileVersion: 16, mFileFlags: 16 };

/** For each packet, these hold its offset and that of its entry. One more of each ends the last. */
interface PacketPlaces {
  offsets: Column;
  entries: Column;
}

export const describe: Describe = (file) => {
  const chunks = [...chunksInOrder(file)].flatMap((chunk) => (chunk instanceof Promise ? [] : chunk));
  const [desc, data, pakt] = ['desc', 'data', 'pakt'].map((wanted) => chunks.find(({ type }) => type === wanted));
  let places: PacketPlaces | undefined;
  return {
    outline() {
      const header = { start: 0, end: chunks[0]?.start ?? file.size };
      return [
        partGroup('header', header, () => fieldsIn(file, header, FILE_HEADER)),
        ...chunks.map((chunk) => (chunk.isJunk ? unreadable(chunk, 'chunk') : chunkPart(file, chunk))),
      ];
    },
    around(offset, audio) {
      if (!data || offset < data.body || offset >= data.end) return [];

      const media = chunkPart(file, data, audio.map(audioPart));
      const format = desc && descriptionIn(file, desc);
      if (!format || !pakt) return [media];
      places ??= packetPlaces(file, format, data, pakt);
      const { offsets, entries } = places;
      const at = offsets.floor(offset);
      if (at < 0 || at === offsets.length - 1) return [media];
      const entry = opaque('packet_size', { start: entries.at(at), end: entries.at(at + 1) }, `packet ${at}`);
      return [media, chunkPart(file, pakt, [{ ...entry, value: offsets.at(at + 1) - offsets.at(at) }])];
    },
  };
};

function descriptionIn(file: RandomAccess, { body }: Box): Description | undefined {
  const bytes = file.read(body, DESCRIPTION_BYTES);
  return bytes.length === DESCRIPTION_BYTES ? description(bytes) : undefined;
}

function packetPlaces(file: RandomAccess, format: Description, data: Box, pakt: Box): PacketPlaces {
  const [offsets, entries] = [new Column(Float64Array), new Column(Float64Array)];
  offsets.push(data.body + EDIT_COUNT_BYTES);
  entries.push(pakt.body + PACKET_TABLE.entriesAt);
  for (const { size, end } of packetEntries(
    file.read(pakt.body, Math.min(pakt.end - pakt.body, MAX_TABLE_BYTES)),
    format,
  )) {
    offsets.push(offsets.at(offsets.length - 1) + size);
    entries.push(pakt.body + end);
  }
  return { offsets, entries };
}

/** `inside` takes the place of all that follows the chunk's fields. */
function chunkPart(file: RandomAccess, chunk: Box, inside?: Part[]): Part {
  const { type } = chunk;
  const parts = (): Part[] => {
    const fields = new FieldList(file, chunk).add({ mChunkType: FOUR_LETTERS, mChunkSize: 64 });
    if (type === 'desc')
      fields.add({ mSampleRate: { bytes: 8, words: () => `${descriptionIn(file, chunk)?.sampleRate ?? 0} Hz` } });
    const { rest } = fields.add(LAYOUTS[type] ?? {});
    const content = type === 'info' ? textPart : type === 'kuki' ? bytesPart : undefined;
    return [...fields.parts, ...(inside ?? content?.(file, 'content', rest) ?? unlessEmpty('content', rest))];
  };
  return partGroup(type, chunk, parts, CHUNK_WORDS[type]);
}
