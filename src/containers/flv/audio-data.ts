// This file reads the data of an audio tag, in its first form and in that of Enhanced RTMP, which allows several tracks.
import { bigEndian, byteAt } from '../../bits/bytes.js';
import { latin1 } from '../../text/decode.js';
import { printable } from '../../text/escape.js';
import { AAC } from '../tracks.js';
import { TAG_HEADER_BYTES } from './tag.js';

/** This is what a tag holds for one track. It lies from `from` to before `to`, counted from the start of the tag. */
export interface AudioData {
  trackId: number;
  codec: string;
  packetType: number;
  from: number;
  to: number;
}

/** The first two are the values of AACPacketType, and AudioPacketType adds the others. */
export const PACKET_TYPE = { sequenceHeader: 0, frame: 1, sequenceEnd: 2, multichannel: 4, multitrack: 5, modEx: 7 };
const MULTITRACK = { oneTrack: 0, manyTracks: 1, manyCodecs: 2 };
/** This SoundFormat announces the header of Enhanced RTMP. */
export const EX_HEADER = 9;
const FOURCC_BYTES = 4;
const TRACK_SIZE_BYTES = 3;
/** A ModEx of this size has its true size in the next two bytes. */
const MOD_EX_ESCAPE = 256;

const SOUND_FORMATS: Readonly<Record<number, string>> = {
  0: 'PCM',
  1: 'ADPCM',
  2: 'MP3',
  3: 'PCM',
  4: 'Nellymoser',
  5: 'Nellymoser',
  6: 'Nellymoser',
  7: 'G.711',
  8: 'G.711',
  10: AAC,
  11: 'Speex',
  14: 'MP3',
};

const FOURCCS: Readonly<Record<string, string>> = {
  mp4a: AAC,
  '.mp3': 'MP3',
  'ac-3': 'AC-3',
  'ec-3': 'E-AC-3',
  Opus: 'Opus',
  fLaC: 'FLAC',
};

/** Reads an audio tag whose data ends at `end`. A tag that is cut before it names its codec gives nothing. */
export function audioData(tag: Uint8Array, end: number): AudioData[] {
  const at = TAG_HEADER_BYTES;
  if (at >= Math.min(end, tag.length)) return [];
  const soundFormat = byteAt(tag, at) >> 4;
  if (soundFormat === EX_HEADER) return enhancedData(tag, end);
  const codec = SOUND_FORMATS[soundFormat] ?? `SoundFormat ${soundFormat}`;
  if (codec !== AAC) return [{ trackId: 0, codec, packetType: PACKET_TYPE.frame, from: at + 1, to: end }];
  return [{ trackId: 0, codec, packetType: byteAt(tag, at + 1), from: Math.min(at + 2, end), to: end }];
}

function enhancedData(tag: Uint8Array, end: number): AudioData[] {
  let at = TAG_HEADER_BYTES;
  const lowNibble = (): number => byteAt(tag, at++) & 0x0f;
  const fourCc = (): string => {
    at += FOURCC_BYTES;
    const name = latin1(tag.subarray(at - FOURCC_BYTES, at));
    return FOURCCS[name] ?? `"${printable(name)}"`;
  };
  let packetType = lowNibble();
  while (packetType === PACKET_TYPE.modEx) {
    const size = byteAt(tag, at++) + 1;
    at += size === MOD_EX_ESCAPE ? 2 + bigEndian(tag, at, 2) + 1 : size;
    packetType = lowNibble();
  }
  const isMultitrack = packetType === PACKET_TYPE.multitrack;
  const form = isMultitrack ? byteAt(tag, at) >> 4 : MULTITRACK.oneTrack;
  if (isMultitrack) packetType = lowNibble();
  const sharedCodec = form === MULTITRACK.manyCodecs ? undefined : fourCc();
  const found: AudioData[] = [];
  while (at < Math.min(end, tag.length)) {
    const codec = sharedCodec ?? fourCc();
    const trackId = isMultitrack ? byteAt(tag, at++) : 0;
    const hasSize = form !== MULTITRACK.oneTrack;
    const from = hasSize ? at + TRACK_SIZE_BYTES : at;
    const to = hasSize ? from + bigEndian(tag, at, TRACK_SIZE_BYTES) : end;
    if (from > to || to > end || found.some((data) => data.trackId === trackId)) break;
    found.push({ trackId, codec, packetType, from, to });
    at = to;
  }
  return found;
}
