// This file reads the loudnessInfoSet of MPEG-D DRC (ISO/IEC 23003-4), by which a player brings xHE-AAC to its own level.
import type { BitReader } from '../../bits/bit-reader.js';
import { rounded } from '../../text/numbers.js';

/** These are the encoder's own measurements of the audio, without dynamic range control or downmix. */
export interface Loudness {
  /** These two are in LKFS, which is the same as LUFS. The anchor is usually the speech. */
  program?: number;
  anchor?: number;
  /** The loudness range is in LU. */
  range?: number;
  /** The peaks are in dBFS and dBTP. */
  samplePeak?: number;
  truePeak?: number;
}

interface Method {
  name: string;
  key?: keyof Loudness;
  width: number;
  unit: string;
  level(value: number): number;
}

const PEAK_DECIMALS = 3;
const UNIDRCLOUDEXT_TERM = 0;
const UNIDRCLOUDEXT_EQ = 1;
const MIN_BIT_SIZE_WIDTH = 4;

const LEVEL = { width: 8, unit: 'LKFS', level: (value: number): number => -57.75 + value / 4 };
/** The steps grow from a quarter of an LU to a whole one. */
const rangeLevel = (value: number): number => (value <= 128 ? value / 4 : value <= 204 ? value / 2 - 32 : value - 134);

/** The methods are indexed by `methodDefinition`. */
const METHODS: readonly Method[] = [
  { ...LEVEL, name: 'unknown' },
  { ...LEVEL, name: 'program loudness', key: 'program' },
  { ...LEVEL, name: 'anchor loudness', key: 'anchor' },
  { ...LEVEL, name: 'top of the loudness range' },
  { ...LEVEL, name: 'highest momentary loudness' },
  { ...LEVEL, name: 'highest short-term loudness' },
  { name: 'loudness range', key: 'range', width: 8, unit: 'LU', level: rangeLevel },
  { name: 'mixing level', width: 5, unit: 'dB SPL', level: (value) => 80 + value },
  { name: 'room type', width: 2, unit: '', level: (value) => value },
  { ...LEVEL, name: 'short-term loudness', level: (value) => -116 + value / 2 },
];
const METHOD_NAMES = METHODS.map(({ name }) => name);
const SYSTEMS = ['unknown', 'EBU R 128', 'ITU-R BS.1770', 'ITU-R BS.1770 with preprocessing', 'user', 'expert panel'];
const RELIABILITIES = ['unknown', 'unverified', 'ceiling', 'accurate'];

/** Returns the loudness of the track itself, or undefined if the set gives none. */
export function loudnessInfoSet(bits: BitReader): Loudness | undefined {
  bits.open('loudnessInfoSet');
  const infos = loudnessInfos(bits, false);
  if (bits.flag('loudnessInfoSetExtPresent')) infos.push(...loudnessInfoSetExtension(bits));
  bits.close();
  const loudness: Loudness = Object.assign({}, ...infos.reverse());
  return !bits.fault && Object.keys(loudness).length > 0 ? loudness : undefined;
}

function loudnessInfoSetExtension(bits: BitReader): Loudness[] {
  const infos: Loudness[] = [];
  for (;;) {
    const type = bits.field('loudnessInfoSetExtType', 4);
    if (type === UNIDRCLOUDEXT_TERM) return infos;
    const area = bits.fork(bits.field('bitSize', bits.field('bitSizeLen', 4) + MIN_BIT_SIZE_WIDTH) + 1);
    if (type === UNIDRCLOUDEXT_EQ) infos.push(...loudnessInfos(area, true));
    area.skip('otherBit', area.remaining);
    bits.adopt(area);
  }
}

/** The entries of the album come first, and are not returned. */
function loudnessInfos(bits: BitReader, hasEq: boolean): Loudness[] {
  const albumCount = bits.field('loudnessInfoAlbumCount', 6);
  const length = albumCount + bits.field('loudnessInfoCount', 6);
  return Array.from({ length }, () => loudnessInfo(bits, hasEq)).slice(albumCount);
}

/** Returns no values for an entry that describes the audio after some processing. */
function loudnessInfo(bits: BitReader, hasEq: boolean): Loudness {
  const loudness: Loudness = {};
  bits.open('loudnessInfo');
  const processing = [bits.field('drcSetId', 6), hasEq ? bits.field('eqSetId', 6) : 0, bits.field('downmixId', 7)];
  if (bits.flag('samplePeakLevelPresent')) {
    const level = peakLevel(bits.field('bsSamplePeakLevel', 12, peakName('dBFS')));
    if (level !== undefined) loudness.samplePeak = level;
  }
  if (bits.flag('truePeakLevelPresent')) {
    const level = peakLevel(bits.field('bsTruePeakLevel', 12, peakName('dBTP')));
    if (level !== undefined) loudness.truePeak = level;
    provenance(bits);
  }
  for (let left = bits.field('measurementCount', 4); left > 0; left--) measurement(bits, loudness);
  bits.close();
  return processing.some(Boolean) ? {} : loudness;
}

function measurement(bits: BitReader, loudness: Loudness): void {
  const method = METHODS[bits.field('methodDefinition', 4, METHOD_NAMES)];
  if (method) {
    const { key, width, unit, level } = method;
    const value = bits.field('methodValue', width, (stored) => (unit ? `${level(stored)} ${unit}` : undefined));
    if (key) loudness[key] ??= level(value);
    provenance(bits);
  } else bits.fail('methodDefinition is a reserved value');
}

function provenance(bits: BitReader): void {
  bits.field('measurementSystem', 4, SYSTEMS);
  bits.field('reliability', 2, RELIABILITIES);
}

function peakLevel(value: number): number | undefined {
  return value ? rounded(20 - value / 32, PEAK_DECIMALS) : undefined;
}

function peakName(unit: string): (value: number) => string {
  return (value) => (value ? `${peakLevel(value)} ${unit}` : 'not measured');
}
