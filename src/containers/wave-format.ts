import { littleEndian } from '../bits/bytes.js';
import { hex } from '../text/numbers.js';
import { AAC } from './tracks.js';

// Windows describes audio by a WAVEFORMATEX, which AVI has in `strf` and Matroska keeps for a track that came from there.

const WAVE_FORMAT_BYTES = 18;
const WAVE_FORMAT_HEAAC = 0x1610;
/** HEAACWAVEINFO adds this many bytes before the config. */
export const HEAAC_INFO_BYTES = 12;

/** This names the codec by its format tag. */
const CODECS: Readonly<Record<number, string>> = {
  1: 'PCM',
  2: 'ADPCM',
  3: 'PCM',
  6: 'G.711',
  7: 'G.711',
  17: 'ADPCM',
  80: 'MP2',
  85: 'MP3',
  353: 'WMA',
  8192: 'AC-3',
  8193: 'DTS',
  65534: 'PCM',
  ...Object.fromEntries(
    [0x00ff, 0x1600, 0x1601, 0x1602, WAVE_FORMAT_HEAAC, 0x4143, 0x706d, 0xa106].map((tag) => [tag, AAC]),
  ),
};

export interface WaveFormat {
  codec: string;
  sampleRate: number;
  /** These are the bytes after the structure, which for AAC are its config. */
  extra: Uint8Array;
}

export function waveCodecName(tag: number): string {
  return CODECS[tag] ?? `format ${hex(tag, 4)}`;
}

export function waveFormat(bytes: Uint8Array): WaveFormat {
  const tag = littleEndian(bytes, 0, 2);
  return {
    codec: waveCodecName(tag),
    sampleRate: littleEndian(bytes, 4, 4),
    extra: bytes.subarray(WAVE_FORMAT_BYTES + (tag === WAVE_FORMAT_HEAAC ? HEAAC_INFO_BYTES : 0)),
  };
}
