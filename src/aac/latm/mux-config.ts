// This file parses a StreamMuxConfig. It supports one program of one layer whose payloads state their length, which is
// all that decoders play.

import type { BitReader } from '../../bits/bit-reader.js';
import { bitsAt } from '../../bits/bytes.js';
import { count } from '../../text/words.js';
import { audioSpecificConfig } from '../config/audio-specific-config.js';
import type { AudioConfig } from '../config.js';

export interface MuxConfig {
  audioMuxVersion: number;
  /** Each frame holds this many access units. */
  units: number;
  config: AudioConfig;
  otherDataBits: number;
  /** The payloads can be found. If they cannot, the frames are still listed and their units counted. */
  isSupported: boolean;
}

const unitsName = (value: number): string => count(value + 1, 'unit');
const fullnessName = (value: number): string | undefined => (value === 0xff ? 'variable bitrate' : undefined);

/** `last` is the config in force, which most others repeat. */
export function streamMuxConfig(bits: BitReader, last?: MuxConfig): MuxConfig {
  bits.open('StreamMuxConfig');
  const audioMuxVersion = bits.field('audioMuxVersion', 1);
  if (audioMuxVersion === 1) {
    if (bits.flag('audioMuxVersionA')) bits.fail('audioMuxVersionA is 1, a reserved value');
    latmValue(bits, 'taraBufferFullness');
  }
  const isPlain = bits.flag('allStreamsSameTimeFraming');
  const units = bits.field('numSubFrames', 6, unitsName) + 1;
  const furtherStreams = bits.field('numProgram', 4) + bits.field('numLayer', 3);
  const config =
    audioMuxVersion === 1 ? boundedConfig(bits) : (repeatedConfig(bits, last) ?? audioSpecificConfig(bits, false));
  const isSupported =
    isPlain && furtherStreams === 0 && !config.stored?.isCut && bits.field('frameLengthType', 3) === 0;
  let otherDataBits = 0;
  if (isSupported) {
    bits.field('latmBufferFullness', 8, fullnessName);
    if (bits.flag('otherDataPresent'))
      otherDataBits = audioMuxVersion === 1 ? latmValue(bits, 'otherDataLenBits') : escapedLength(bits);
    if (bits.flag('crcCheckPresent')) bits.field('crcCheckSum', 8, () => 'present, not checked');
  }
  bits.close();
  return { audioMuxVersion, units, config, otherDataBits, isSupported };
}

/** Moves past a config that repeats the last bit for bit. Low-delay frames are so short that its parsing would show. */
function repeatedConfig(bits: BitReader, last: MuxConfig | undefined): AudioConfig | undefined {
  const stored = last?.audioMuxVersion === 0 ? last.config.stored : undefined;
  if (!stored?.isComplete || bits.tree || bits.remaining < stored.bits) return undefined;
  const isRepeated = stored.bytes.every((byte, at) => {
    const width = Math.min(8, stored.bits - 8 * at);
    return bitsAt(bits.bytes, bits.position + 8 * at, width) === byte >>> (8 - width);
  });
  if (!isRepeated) return undefined;
  bits.seek(bits.position + stored.bits);
  return last?.config;
}

export function isSameMux(a: MuxConfig | undefined, b: MuxConfig | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.audioMuxVersion === b.audioMuxVersion &&
    a.units === b.units &&
    a.otherDataBits === b.otherDataBits &&
    a.isSupported === b.isSupported &&
    (a.config === b.config || JSON.stringify(a.config) === JSON.stringify(b.config))
  );
}

function boundedConfig(bits: BitReader): AudioConfig {
  const area = bits.fork(latmValue(bits, 'ascLen'));
  const config = audioSpecificConfig(area, true);
  area.skip('fillBits', area.remaining);
  bits.adopt(area);
  return config;
}

function latmValue(bits: BitReader, name: string): number {
  const bytes = bits.field('bytesForValue', 2) + 1;
  return bytes < 4 ? bits.field(name, 8 * bytes) : bits.field(name, 16) * 0x10000 + bits.field(name, 16);
}

function escapedLength(bits: BitReader): number {
  let length = 0;
  for (let more = true; more; ) {
    more = bits.flag('otherDataLenEsc');
    length = Math.min(length * 256 + bits.field('otherDataLenTmp', 8), 2 ** 24);
  }
  return length;
}
