import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, tableIndexFor } from '../../aac/config.js';
import { BitReader } from '../../bits/bit-reader.js';
import { bigEndian } from '../../bits/bytes.js';
import { FieldTree, fieldValues } from '../../bits/field-tree.js';
import { latin1 } from '../../text/decode.js';
import type { RandomAccess } from '../source.js';
import { AAC } from '../tracks.js';
import { rawContext } from '../units/framer.js';
import type { UnitContext } from '../units/unit.js';
import { type Box, boxAt, boxesIn, damagedIndex, parseBox } from './boxes.js';

interface SampleEntry {
  codec: string;
  /** The AudioSpecificConfig. */
  config?: Uint8Array | undefined;
  sampleRate?: number;
}

export interface AudioTrack {
  id: number;
  codec: string;
  table: Box | undefined;
  entries: SampleEntry[];
}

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
  enca: 'encrypted',
  drms: 'encrypted',
  ...Object.fromEntries(['sowt', 'twos', 'lpcm', 'ipcm', 'in24'].map((type) => [type, 'PCM'])),
};

/** By `objectTypeIndication`. */
const OBJECT_CODECS: Readonly<Record<number, string>> = {
  64: AAC,
  102: AAC,
  103: AAC,
  104: AAC,
  105: 'MP3 or MP2',
  107: 'MP3 or MP2',
  165: 'AC-3',
  169: 'DTS',
  221: 'Vorbis',
};

/** Of a sample entry's fields, by its version. Only QuickTime has the later ones. */
const ENTRY_BYTES = [28, 44, 64];
const DECODER_CONFIG = 4;
const DECODER_SPECIFIC_INFO = 5;
/** Tracks, and sample descriptions of one track. */
const MAX_ENTRIES = 256;

export function audioTracks(file: RandomAccess, moov: Box): { audio: AudioTrack[]; hasVideo: boolean } {
  const audio: AudioTrack[] = [];
  let hasVideo = false;
  for (const trak of boxesIn(file, moov)) {
    const handlerBox = trak.type === 'trak' ? boxAt(file, trak, 'mdia/hdlr') : undefined;
    const handler = handlerBox && latin1(file.read(handlerBox.body + 8, 4));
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
      codec: entries[0].codec,
      table,
      entries,
    });
  }
  return { audio, hasVideo };
}

function describeEntry(file: RandomAccess, { type, body, end }: Box): SampleEntry {
  if (type !== 'mp4a') return { codec: ENTRY_CODECS[type] ?? `"${type}"` };
  const version = bigEndian(file.read(body + 8, 2), 0, 2);
  const esds = [version, 0]
    .map((form) => ({ body: body + (ENTRY_BYTES[form] ?? 0), end }))
    .flatMap((inner) => boxAt(file, inner, 'esds') ?? boxAt(file, inner, 'wave/esds') ?? [])[0];
  const decoder = parseBox(file, esds, 'esds').esd?.findDescriptor(DECODER_CONFIG);
  return {
    codec: OBJECT_CODECS[decoder?.oti] ?? 'unknown',
    config: decoder?.findDescriptor(DECODER_SPECIFIC_INFO)?.data,
    sampleRate: bigEndian(file.read(body + 24, 2), 0, 2),
  };
}

/** FFmpeg leaves the config out when it fragments ADTS. Then the entry's rate and the first sample are all that there is. */
export function contextOf(entry: SampleEntry | undefined, firstSample: Uint8Array): UnitContext {
  const { config: bytes, sampleRate = 0 } = entry ?? {};
  if (!bytes) return { ...rawContext(firstSample, AAC_LC, tableIndexFor(sampleRate)), format: 'mp4' };
  const tree = new FieldTree();
  const bits = new BitReader(bytes, tree);
  const config = audioSpecificConfig(bits, true);
  if (bits.fault) throw damagedIndex(`in its AudioSpecificConfig, ${bits.fault.message}`);
  return { format: 'mp4', config, headerBytes: Array.from(bytes), header: fieldValues(tree.nodes) };
}
