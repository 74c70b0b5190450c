import { bigEndian } from '../../bits/bytes.js';
import type { TrackConfig } from '../../items/packet.js';
import type { RandomAccess } from '../../items/source.js';
import { latin1 } from '../../text/decode.js';
import { type Box, boxAt, boxesIn, damagedIndex, parseBox } from './boxes.js';
import { decoderConfig } from './esds.js';
import { handlerOf, timesOf, traksOf } from './headers.js';

interface SampleEntry extends TrackConfig {
  codec: string;
}

export interface AudioTrack {
  id: number;
  codec: string;
  /** The track counts its time in this many ticks a second, or 0 if it does not say. */
  timescale: number;
  trak: Box;
  table: Box | undefined;
  entries: SampleEntry[];
}

export const ENCRYPTED_AAC = 'encrypted AAC';

/** These are the sample entries of Common Encryption, of iTunes and of Audible. */
const ENCRYPTED_ENTRIES = ['enca', 'drms', 'aavd'];

const ENTRY_CODECS: Readonly<Record<string, string>> = {
  alac: 'ALAC',
  'ac-3': 'AC-3',
  'ec-3': 'E-AC-3',
  'ac-4': 'AC-4',
  Opus: 'Opus',
  fLaC: 'FLAC',
  samr: 'AMR',
  sawb: 'AMR-WB',
  '.mp3': 'MP3',
  ...Object.fromEntries(['sowt', 'twos', 'lpcm', 'ipcm', 'in24'].map((type) => [type, 'PCM'])),
};

/** These are the sizes of a sample entry's fields, by its version. Only QuickTime has the later versions. */
export const SOUND_ENTRY_BYTES = [28, 44, 64];
/** At most this many audio tracks are read, and this many sample descriptions of each. */
export const MAX_ENTRIES = 256;

export function audioTracks(file: RandomAccess, moov: Box): { audio: AudioTrack[]; hasVideo: boolean } {
  const audio: AudioTrack[] = [];
  let hasVideo = false;
  for (const trak of traksOf(file, moov)) {
    const handler = handlerOf(file, trak);
    hasVideo ||= handler === 'vide';
    if (handler !== 'soun' || audio.length === MAX_ENTRIES) continue;
    const table = boxAt(file, trak, 'mdia/minf/stbl');
    const stsd = boxAt(file, table, 'stsd');
    const entries: SampleEntry[] = [];
    for (const entry of stsd ? boxesIn(file, { body: stsd.body + 8, end: stsd.end }) : [])
      if (entries.length < MAX_ENTRIES) entries.push(describeEntry(file, entry));
    if (!entries[0]) throw damagedIndex('an audio track has no sample description');
    audio.push({
      id: parseBox(file, boxAt(file, trak, 'tkhd'), 'tkhd').track_id,
      codec: entries.some(({ codec }) => codec === ENCRYPTED_AAC) ? ENCRYPTED_AAC : entries[0].codec,
      timescale: timesOf(file, boxAt(file, trak, 'mdia/mdhd')).timescale,
      trak,
      table,
      entries,
    });
  }
  return { audio, hasVideo };
}

/** Says whether a codec is only the word that the file has for it, as it would be after damage. */
export function isUnknownCodec(codec: string): boolean {
  return codec === 'unknown' || codec.startsWith('"');
}

function describeEntry(file: RandomAccess, entry: Box): SampleEntry {
  const { type, body, end } = entry;
  if (ENCRYPTED_ENTRIES.includes(type)) return { codec: encryptedCodec(file, body, end) };
  if (type !== 'mp4a') return { codec: ENTRY_CODECS[type] ?? `"${type}"` };
  const { esds, sampleRate } = entryFields(file, entry);
  return { ...decoderConfig(file, esds), sampleRate };
}

export function entryFields(
  file: RandomAccess,
  { body, end }: Box,
): { version: number; channels: number; sampleRate: number; esds: Box | undefined } {
  const [version = 0, channels = 0, sampleRate = 0] = [8, 16, 24].map((at) => bigEndian(file.read(body + at, 2), 0, 2));
  const esds = [version, 0]
    .map((form) => ({ body: body + (SOUND_ENTRY_BYTES[form] ?? 0), end }))
    .flatMap((inner) => boxAt(file, inner, 'esds') ?? boxAt(file, inner, 'wave/esds') ?? [])[0];
  return { version, channels, sampleRate, esds };
}

/** An encrypted entry names the type that it had in the clear (frma). Without that, it is taken for AAC. */
function encryptedCodec(file: RandomAccess, body: number, end: number): string {
  const [frma] = SOUND_ENTRY_BYTES.flatMap((fields) => boxAt(file, { body: body + fields, end }, 'sinf/frma') ?? []);
  const type = frma ? latin1(file.read(frma.body, 4)) : 'mp4a';
  return type === 'mp4a' ? ENCRYPTED_AAC : `encrypted ${ENTRY_CODECS[type] ?? 'unknown'}`;
}
