// This file reads the ELDSpecificConfig, and stores what it learns in `config`.
import type { BitReader } from '../../bits/bit-reader.js';
import type { AudioConfig } from '../config.js';
import { sbrElements } from '../element-layout.js';
import { sbrHeader } from '../sbr/sbr-header.js';
import type { SbrHeader } from '../sbr/state.js';
import { samplingFrequency } from './sampling-frequency.js';
import { frameLength, resilienceFlags } from './specific-configs.js';

const ELDEXT_TERM = 0;
const ELDEXT_LDSAC = 2;
const ELDEXT_DOWNSCALEINFO = 3;
const EXTENSIONS = ['end', 'SAOC', 'LD MPEG Surround', 'downscaled playback'];
const FIRST_LENGTH_ESCAPE = 15;
const SECOND_LENGTH_ESCAPE = FIRST_LENGTH_ESCAPE + 255;
const SBR_RATES = ['single rate', 'dual rate'];

/** This `bsTreeConfig` is that of ELD v2. FDK plays only the core of the others, which lead to 5.1. */
const TREE_212 = 7;
/** The number of parameter bands is indexed by `bsFreqRes`. */
const SPATIAL_BANDS = ['reserved', ...[23, 15, 12, 9, 7, 5, 4].map((bands) => `${bands} bands`)];

const timeSlots = (value: number): string => `${value + 1} time slots`;
const treeName = (tree: number): string | undefined => (tree === TREE_212 ? 'stereo from mono (ELD v2)' : undefined);

export function eldSpecificConfig(bits: BitReader, config: AudioConfig): void {
  bits.open('ELDSpecificConfig');
  frameLength(bits, config, true);
  resilienceFlags(bits, config);
  let rateFactor = 1;
  if (bits.flag('ldSbrPresentFlag')) {
    rateFactor += bits.field('ldSbrSamplingRate', 1, SBR_RATES);
    config.outputSampleRate = rateFactor * config.sampleRate;
    config.ldSbr = { hasCrc: bits.flag('ldSbrCrcFlag'), headers: ldSbrHeader(bits, config) };
  }
  for (let type = extensionType(bits); type !== ELDEXT_TERM; type = extensionType(bits)) {
    const extension = bits.fork(8 * extensionLength(bits));
    if (type === ELDEXT_LDSAC) config.ldSurround = ldSpatialSpecificConfig(extension, config);
    else if (type === ELDEXT_DOWNSCALEINFO) config.outputSampleRate = rateFactor * downscaledRate(extension);
    extension.skip('eldExt', extension.remaining, 'not read');
    bits.adopt(extension);
  }
  bits.close();
}

function extensionType(bits: BitReader): number {
  return bits.field('eldExtType', 4, EXTENSIONS);
}

function extensionLength(bits: BitReader): number {
  let length = bits.field('eldExtLen', 4);
  if (length === FIRST_LENGTH_ESCAPE) length += bits.field('eldExtLenAdd', 8);
  if (length === SECOND_LENGTH_ESCAPE) length += bits.field('eldExtLenAddAdd', 16);
  return length;
}

/** The list has no holes, so that it stays the same when it is stored as JSON. */
function ldSbrHeader(bits: BitReader, { channelConfiguration, sampleRate }: AudioConfig): (SbrHeader | null)[] {
  const headers: (SbrHeader | null)[] = [];
  bits.open('ld_sbr_header');
  for (const { slot, isPair } of sbrElements(channelConfiguration)) {
    while (headers.length < slot) headers.push(null);
    headers.push(sbrHeader(bits, sampleRate, isPair, undefined) ?? null);
  }
  bits.close();
  return headers;
}

/** A decoder plays the core at this rate, from the lower lines alone. The blocks and their durations stay the same. */
function downscaledRate(bits: BitReader): number {
  const rate = samplingFrequency(bits, 'downscaledSamplingFrequency');
  bits.field('fill_nibble', 4);
  return rate;
}

/** Reads as far as the tree, which gives the channels of the output. */
function ldSpatialSpecificConfig(bits: BitReader, { channelConfiguration }: AudioConfig): { makesStereo: boolean } {
  bits.open('LDSpatialSpecificConfig');
  samplingFrequency(bits, 'bsSamplingFrequency');
  bits.field('bsFrameLength', 5, timeSlots);
  if (bits.field('bsFreqRes', 3, SPATIAL_BANDS) === 0) bits.fail('bsFreqRes is 0, a reserved value');
  const tree = bits.field('bsTreeConfig', 4, treeName);
  bits.close();
  return { makesStereo: tree === TREE_212 && channelConfiguration === 1 };
}
