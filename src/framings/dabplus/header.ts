// This file reads the header of a DAB+ audio super frame (ETSI TS 102 563).
import { AAC_LC, type AudioConfig, plainConfig } from '../../aac/config.js';
import type { BitReader } from '../../bits/bit-reader.js';
import { bitsAt, byteAt } from '../../bits/bytes.js';
import { hex } from '../../text/numbers.js';

/** These are the fields of a super frame's header, as stored. */
export type DabPlusHeader = Record<
  'headerFirecode' | 'rfa' | 'dacRate' | 'sbrFlag' | 'aacChannelMode' | 'psFlag' | 'mpegSurroundConfig',
  number
>;

export const SUPER_FRAME_SECONDS = 0.12;
export const UNIT_CRC_BYTES = 2;
const SAMPLES_PER_BLOCK = 960;

/** These are the bits of `sbr_flag`, `aac_channel_mode` and `ps_flag` in byte 2. */
const SBR_FLAG = 0x20;
const STEREO_FLAG = 0x10;
const PS_FLAG = 0x08;

/** The modes are indexed by `dac_rate` and `sbr_flag`. The first unit starts where the header ends. */
const MODES = [
  { rateIndex: 5, units: 4, headerBytes: 8 },
  { rateIndex: 8, units: 2, headerBytes: 5 },
  { rateIndex: 3, units: 6, headerBytes: 11 },
  { rateIndex: 6, units: 3, headerBytes: 6 },
] as const;

const DAC_RATES = ['32000 Hz', '48000 Hz'];
const SBR = ['no SBR', 'SBR'];
const CHANNEL_MODES = ['mono core', 'stereo core'];
const PS = ['no parametric stereo', 'parametric stereo'];
const SURROUND = ['no MPEG Surround', 'MPEG Surround 5.1', 'MPEG Surround 7.1'];
const codeName = (value: number): string => hex(value, 4);
const startName = (value: number): string => `a unit starts at byte ${value}`;

const modeOf = (flags: number): (typeof MODES)[number] => MODES[(flags >>> 5) & 3] ?? MODES[0];

export function superFrameHeader(bits: BitReader): DabPlusHeader {
  const { units } = modeOf(byteAt(bits.bytes, 2));
  bits.open('he_aac_super_frame_header');
  const header = {
    headerFirecode: bits.field('header_firecode', 16, codeName),
    rfa: bits.field('rfa', 1),
    dacRate: bits.field('dac_rate', 1, DAC_RATES),
    sbrFlag: bits.field('sbr_flag', 1, SBR),
    aacChannelMode: bits.field('aac_channel_mode', 1, CHANNEL_MODES),
    psFlag: bits.field('ps_flag', 1, PS),
    mpegSurroundConfig: bits.field('mpeg_surround_config', 3, SURROUND),
  };
  for (let unit = 1; unit < units; unit++) bits.field('au_start', 12, startName);
  bits.align(0);
  bits.close();
  return header;
}

/**
 * Returns where each unit starts and where the last one ends. Returns undefined unless these offsets rise, which rules
 * out a run of zeros.
 */
export function unitBounds(bytes: Uint8Array, at: number, dataBytes: number): number[] | undefined {
  const { units, headerBytes } = modeOf(byteAt(bytes, at + 2));
  const bounds: number[] = [headerBytes];
  for (let unit = 1, bit = 8 * at + 24; unit <= units; unit++, bit += 12) {
    const bound = unit < units ? (bitsAt(bytes, bit, 8) << 4) | bitsAt(bytes, bit + 8, 4) : dataBytes;
    if (bound <= (bounds.at(-1) ?? 0) + UNIT_CRC_BYTES) return undefined;
    bounds.push(bound);
  }
  return bounds;
}

const configs: (AudioConfig | undefined)[] = [];

/**
 * Returns the configuration that `flags`, byte 2 of the header, stands for. Super frames of one configuration get the
 * same object.
 */
export function superFrameConfig(flags: number): AudioConfig {
  const [sbr, isStereo] = [(flags & SBR_FLAG) !== 0, (flags & STEREO_FLAG) !== 0];
  const ps = sbr && !isStereo && (flags & PS_FLAG) !== 0;
  configs[flags] ??= { ...plainConfig(AAC_LC, modeOf(flags).rateIndex, isStereo ? 2 : 1, SAMPLES_PER_BLOCK), sbr, ps };
  return configs[flags];
}
