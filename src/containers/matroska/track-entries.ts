// This file reads the Tracks element, which names each track's codec and says how its frames are stored.
import { configurationFor } from '../../aac/channels.js';
import { writeConfig } from '../../aac/config/write-config.js';
import { PROFILES, plainConfig, tableIndexFor } from '../../aac/config.js';
import { copyOf } from '../../bits/bytes.js';
import { claimOf, type StatedClaim } from '../../items/claim.js';
import { MAX_CONFIG_BYTES, type TrackConfig } from '../../items/packet.js';
import { latin1 } from '../../text/decode.js';
import { printable } from '../../text/escape.js';
import { AAC } from '../tracks.js';
import { waveFormat } from '../wave-format.js';
import { bodyOf, childOf, childrenOf, type Element, ID, NANOSECONDS, positiveFloatOf, unsignedOf } from './ebml.js';

export interface AudioTrack {
  /** This is the TrackNumber, by which blocks name the track. */
  id: number;
  /** Tags name the track by this number. */
  uid: number | undefined;
  codec: string;
  config: TrackConfig;
  /** This many seconds are to be taken off each timestamp. */
  codecDelay: number;
  claims: StatedClaim[];
  /** The frames are stored in a way that cannot be undone here. */
  encoding?: 'encrypted' | 'compressed';
  /** These bytes are stripped from the front of each frame. */
  strippedHeader?: Element;
}

export interface TrackEntries {
  audio: AudioTrack[];
  /** This is the number of the first video track. */
  video?: number;
  /** These are the numbers of all tracks, of whatever type. */
  numbers: Set<number>;
}

const TRACK_TYPE = { video: 1, audio: 2 };
const MAX_TRACKS = 256;
const MAX_CODEC_ID_BYTES = 32;

const MAX_STRIPPED_BYTES = 256;
/** No encoder's delay comes near this many seconds. */
const MAX_CODEC_DELAY = 1;
const DEFAULT_SAMPLING_FREQUENCY = 8000;
/** This bit of ContentEncodingScope says that the encoding applies to the frames. */
const SCOPE_FRAMES = 1;
/** This value of ContentCompAlgo stands for header stripping. */
const HEADER_STRIPPING = 3;

/** A track that came from AVI has a WAVEFORMATEX as its CodecPrivate, and the codec's own config after that. */
const ACM = 'A_MS/ACM';

/** These are named by the start of their CodecID. */
const CODECS: Readonly<Record<string, string>> = {
  A_AAC: AAC,
  A_AC3: 'AC-3',
  A_EAC3: 'E-AC-3',
  A_ALAC: 'ALAC',
  A_DTS: 'DTS',
  A_FLAC: 'FLAC',
  'A_MPEG/L1': 'MP1',
  'A_MPEG/L2': 'MP2',
  'A_MPEG/L3': 'MP3',
  A_OPUS: 'Opus',
  A_PCM: 'PCM',
  A_TRUEHD: 'TrueHD',
  A_VORBIS: 'Vorbis',
  A_WAVPACK: 'WavPack',
};

export function trackEntries(bytes: Uint8Array, tracks: Element | undefined): TrackEntries {
  const found: TrackEntries = { audio: [], numbers: new Set() };
  for (const entry of childrenOf(bytes, tracks)) {
    const number = entry.id === ID.TrackEntry && unsignedOf(bytes, childOf(bytes, entry, ID.TrackNumber));
    if (!number || found.numbers.has(number)) continue;
    const type = unsignedOf(bytes, childOf(bytes, entry, ID.TrackType));
    if (type === TRACK_TYPE.video) found.video ??= number;
    if (type === TRACK_TYPE.audio) found.audio.push(audioTrack(bytes, entry, number));
    if (found.numbers.add(number).size === MAX_TRACKS) break;
  }
  return found;
}

function audioTrack(bytes: Uint8Array, entry: Element, id: number): AudioTrack {
  const child = (wanted: number, parent: Element | undefined = entry): Element | undefined =>
    childOf(bytes, parent, wanted);
  const name = bodyOf(bytes, child(ID.CodecID))?.subarray(0, MAX_CODEC_ID_BYTES) ?? new Uint8Array();
  const [codecId = ''] = latin1(name).split('\0');
  const codecPrivate = bodyOf(bytes, child(ID.CodecPrivate)) ?? new Uint8Array();
  const wave = codecId === ACM ? waveFormat(codecPrivate) : undefined;
  const known = Object.entries(CODECS).find(([start]) => codecId.startsWith(start))?.[1];

  const audio = child(ID.Audio);
  const sampleRate = Math.round(
    positiveFloatOf(bytes, childOf(bytes, audio, ID.SamplingFrequency)) ?? DEFAULT_SAMPLING_FREQUENCY,
  );
  const channels = unsignedOf(bytes, childOf(bytes, audio, ID.Channels)) ?? 1;
  const stored = (wave?.extra ?? codecPrivate).subarray(0, MAX_CONFIG_BYTES);
  const audioSpecificConfig = stored.length > 0 ? copyOf(stored) : configInCodecId(codecId, sampleRate, channels);
  const codecDelay = (unsignedOf(bytes, child(ID.CodecDelay)) ?? 0) / NANOSECONDS;
  return {
    id,
    uid: unsignedOf(bytes, child(ID.TrackUID)),
    codec: wave?.codec ?? known ?? `"${printable(codecId)}"`,
    config: { audioSpecificConfig, sampleRate },
    codecDelay: codecDelay <= MAX_CODEC_DELAY ? codecDelay : 0,
    claims: audioClaims(bytes, audio, stored.length > 0),
    ...contentEncoding(bytes, child(ID.ContentEncodings)),
  };
}

/** In a track without a config, the output rate is where a muxer signals SBR in case it comes. */
function audioClaims(bytes: Uint8Array, audio: Element | undefined, hasConfig: boolean): StatedClaim[] {
  const rate = (name: 'SamplingFrequency' | 'OutputSamplingFrequency'): StatedClaim[] =>
    claimOf('sampleRate', name, Math.round(positiveFloatOf(bytes, childOf(bytes, audio, ID[name])) ?? 0));
  return [
    ...rate('SamplingFrequency'),
    ...(hasConfig ? rate('OutputSamplingFrequency') : []),
    ...claimOf('channels', 'Channels', unsignedOf(bytes, childOf(bytes, audio, ID.Channels))),
  ];
}

/** Old files have no CodecPrivate, and name the profile in a CodecID such as A_AAC/MPEG4/LC/SBR. */
function configInCodecId(codecId: string, sampleRate: number, channels: number): Uint8Array | undefined {
  const profile = codecId.split('/')[2]?.toLowerCase();
  const objectType = Object.entries(PROFILES).find(([name]) => name === profile)?.[1];
  if (!objectType) return undefined;
  return writeConfig(plainConfig(objectType, tableIndexFor(sampleRate), configurationFor(channels))).finish();
}

function contentEncoding(
  bytes: Uint8Array,
  encodings: Element | undefined,
): Pick<AudioTrack, 'encoding' | 'strippedHeader'> {
  let strippedHeader: Element | undefined;
  for (const encoding of childrenOf(bytes, encodings)) {
    if (encoding.id !== ID.ContentEncoding) continue;
    if (childOf(bytes, encoding, ID.ContentEncryption)) return { encoding: 'encrypted' };
    const scope = unsignedOf(bytes, childOf(bytes, encoding, ID.ContentEncodingScope)) ?? SCOPE_FRAMES;
    const compression = childOf(bytes, encoding, ID.ContentCompression);
    if (!compression) continue;
    const algorithm = unsignedOf(bytes, childOf(bytes, compression, ID.ContentCompAlgo));
    if (algorithm !== HEADER_STRIPPING || scope !== SCOPE_FRAMES || strippedHeader) return { encoding: 'compressed' };
    strippedHeader = childOf(bytes, compression, ID.ContentCompSettings);
  }
  if (!strippedHeader) return {};
  return strippedHeader.end - strippedHeader.body > MAX_STRIPPED_BYTES
    ? { encoding: 'compressed' }
    : { strippedHeader };
}
