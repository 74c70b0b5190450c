// This file describes an AudioSpecificConfig or an ADTS header, and converts each into the other.

import { type AudioDescription, describeDeclaredAudio } from '../aac/audio-properties.js';
import { configurationFor } from '../aac/channels.js';
import { audioSpecificConfig } from '../aac/config/audio-specific-config.js';
import { codecStringOf } from '../aac/config/signalling.js';
import { writeConfig } from '../aac/config/write-config.js';
import { AAC_LC, type AudioConfig, PROFILES, type Profile, tableIndexFor } from '../aac/config.js';
import { BitReader } from '../bits/bit-reader.js';
import { littleEndian, spells } from '../bits/bytes.js';
import { FieldTree, fieldValues, type SyntaxNode } from '../bits/field-tree.js';
import { AAC } from '../containers/tracks.js';
import { HEAAC_INFO_BYTES, waveFormat } from '../containers/wave-format.js';
import {
  adtsHeader,
  HEADER_BYTES,
  isSync,
  MAX_FRAME_BYTES,
  setField,
  signatureAt,
  signatureConfig,
} from '../framings/adts/header.js';
import { adtsObstacle, headerFor } from '../framings/adts/write.js';
import { AacscopeError } from '../text/error.js';
import { hexBytes } from '../text/numbers.js';
import { configInMux } from './sdp-config.js';

export interface ConfigOptions {
  /** `he` and `hev2` are LC with SBR, and with parametric stereo too. */
  profile?: Profile | 'he' | 'hev2' | undefined;
  /** This is the core's sample rate, which for HE-AAC is half of the output rate. */
  sampleRate: number;
  channels: number;
}

/** This is what `config --json` prints. Its keys are a public contract. */
export interface ConfigDescription extends AudioDescription {
  /** The source says which of the two the given bytes were. */
  source: 'audio-specific-config' | 'adts-header';
  /** This is the codec string of RFC 6381, for MIME types and playlists. */
  codecString: string;
  samplesPerBlock: number;
  /** This is null for an ADTS header that leaves the layout to a PCE in the payload. */
  audioSpecificConfig: string | null;
  /** This is null where ADTS cannot signal the configuration. */
  adtsHeader: string | null;
  /** The obstacle says why `audioSpecificConfig` or `adtsHeader` is null. */
  obstacle?: string;
  fields: Record<string, number>;
  syntax: SyntaxNode[];
}

/** An explicit sample rate has 24 bits, and they must also hold the doubled rate of SBR. */
const SAMPLE_RATE_LIMIT = 1 << 23;
const MAX_HEAAC_PAYLOAD_TYPE = 3;

/** Windows keeps a config behind a WAVEFORMATEX, behind the 12 bytes that HEAACWAVEINFO adds to it, or behind both. */
function withoutWavePrefix(bytes: Uint8Array): Uint8Array {
  const format = littleEndian(bytes, 0, 2);
  const { codec, extra } = waveFormat(bytes);
  if (codec === AAC && extra.length > 0 && bytes[3] === 0) return extra;
  // No config opens with object type 0, which is how a payload type of 0 to 3 would read.
  return bytes.length > HEAAC_INFO_BYTES && format <= MAX_HEAAC_PAYLOAD_TYPE ? bytes.subarray(HEAAC_INFO_BYTES) : bytes;
}

export function readConfig(
  given: Uint8Array,
  tree?: FieldTree,
): { config: AudioConfig; bytes: Uint8Array; isHeader: boolean } {
  // These two bytes open a StreamMuxConfig. As a config they would say CELP at 96 kHz, which does not exist.
  const bytes = spells(given, 0, '\x40\0') ? configInMux(given) : withoutWavePrefix(given);
  const bits = new BitReader(bytes, tree);
  const isHeader = isSync(bytes, 0);
  if (isHeader) adtsHeader(bits);
  const config = isHeader ? signatureConfig(signatureAt(bytes, 0)) : audioSpecificConfig(bits, true);
  if (!bits.fault) return { config, bytes, isHeader };
  const advice = isHeader ? 'A header has 7 bytes.' : 'A config looks like 1210, and a header starts with FFF.';
  throw new AacscopeError(
    'not-aac',
    `This is no whole ${isHeader ? 'ADTS header' : 'AudioSpecificConfig'}: at bit ${bits.fault.bit}, ${bits.fault.message}. ${advice}`,
  );
}

/** Describes a config or a header. An ADTS header that is made from a config is for a packet of `payloadBytes`. */
export function describeConfig(given: Uint8Array, payloadBytes = 0): ConfigDescription {
  const tree = new FieldTree();
  const { config, bytes, isHeader } = readConfig(given, tree);
  const { sbr, ps, samplesPerBlock } = config;
  const obstacle = isHeader ? configObstacle(config) : adtsObstacle(config);
  const other = obstacle
    ? null
    : hexBytes(isHeader ? writeConfig(config).finish() : headerForPacket(config, payloadBytes));
  return {
    source: isHeader ? 'adts-header' : 'audio-specific-config',
    ...describeDeclaredAudio(config),
    codecString: codecStringOf({ config, sbr, ps }),
    samplesPerBlock,
    audioSpecificConfig: isHeader ? other : hexBytes(bytes),
    adtsHeader: isHeader ? hexBytes(bytes.subarray(0, HEADER_BYTES)) : other,
    ...(obstacle && { obstacle }),
    fields: fieldValues(tree.nodes),
    syntax: tree.nodes,
  };
}

/** Says why no AudioSpecificConfig can be made from an ADTS header, or returns undefined if one can. */
function configObstacle({ sampleRate, channelConfiguration }: AudioConfig): string | undefined {
  if (!sampleRate) return 'the header names no valid rate';
  return channelConfiguration ? undefined : 'the layout is in a PCE, in the payload';
}

function headerForPacket(config: AudioConfig, payloadBytes: number): Uint8Array {
  if (HEADER_BYTES + payloadBytes > MAX_FRAME_BYTES)
    throw new AacscopeError(
      'usage',
      `An ADTS frame holds at most ${MAX_FRAME_BYTES - HEADER_BYTES} bytes after its header.`,
    );
  const header = headerFor(config);
  setField(header, 'frame_length', HEADER_BYTES + payloadBytes);
  return header;
}

export function configBytes({ profile = 'lc', sampleRate, channels }: ConfigOptions): Uint8Array {
  const [sbr, ps] = [profile === 'he' || profile === 'hev2', profile === 'hev2'];
  const channelConfiguration = configurationFor(ps && channels === 2 ? 1 : channels);
  if (!channelConfiguration || (ps && channelConfiguration !== 1)) {
    throw new AacscopeError(
      'usage',
      ps ? 'HE-AAC v2 is stereo. Give 2 channels.' : `No standard layout has ${channels} channels. Give 1 to 8, or 24.`,
    );
  }
  if (!Number.isInteger(sampleRate) || sampleRate < 1 || sampleRate >= SAMPLE_RATE_LIMIT)
    throw new AacscopeError('usage', `${sampleRate} Hz is no sample rate.`);
  const objectType = profile === 'he' || profile === 'hev2' ? AAC_LC : PROFILES[profile];
  return writeConfig({
    objectType,
    samplingFrequencyIndex: tableIndexFor(sampleRate),
    sampleRate,
    channelConfiguration,
    samplesPerBlock: 1024,
    sbr,
    ps,
  }).finish();
}
