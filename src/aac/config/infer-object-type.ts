// This file finds the error resilient object type and the block length under which some access units walk. These types
// have no END, and fill may follow their audio. So a unit counts only if nothing else does.

import { BitReader } from '../../bits/bit-reader.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { bitsAt } from '../../bits/bytes.js';
import type { Block } from '../block.js';
import { type AudioConfig, ER_AAC_ELD, ER_AAC_LC, ER_AAC_LD } from '../config.js';
import type { CodedChannel } from '../syntax/coded-channel.js';
import { EXT_DATA_ELEMENT, EXT_DYNAMIC_RANGE, EXT_FILL_DATA } from '../syntax/fill-element.js';
import { rawDataBlock } from '../syntax/raw-data-block.js';
import { audioSpecificConfig, TYPE_ESCAPE } from './audio-specific-config.js';
import { MIN_WALKING_SHARE } from './infer-config.js';

export interface InferredObjectType {
  config: AudioConfig;
  /** Data follows the channel elements that cannot be read without the encoder's own config, such as SBR. */
  isIncomplete: boolean;
}

interface Trial {
  config: AudioConfig;
  /** In this many units, nothing but zeros or a known payload follows the channel elements. */
  exact: number;
}

/** Silent units walk under many configs, so this many must have a spectrum. */
const MIN_LOUD_UNITS = 4;
/** A trial ends early once it has this many failures more than its share. */
const SPARE_FAILURES = 3;
/** These extension payloads have a syntax that can be checked. */
const KNOWN_PAYLOADS = [EXT_FILL_DATA, EXT_DATA_ELEMENT, EXT_DYNAMIC_RANGE];

/** Returns undefined unless the units are of the low-delay family, at the rate and with the channels that are declared. */
export function inferObjectType(units: readonly Uint8Array[], declared: AudioConfig): InferredObjectType | undefined {
  if (!declared.sampleRate || !declared.channelConfiguration) return undefined;
  const trials = [ER_AAC_ELD, ER_AAC_LD, ER_AAC_LC]
    .flatMap((objectType) => [false, true].map((isShort) => configFor(objectType, isShort, declared)))
    .flatMap((config) => trialOf(units, config) ?? []);
  const most = Math.max(...trials.map(({ exact }) => exact));
  const [best, rival] = trials.filter(({ exact }) => exact === most).map(({ config }) => config);
  if (!best) return undefined;
  if (most < MIN_WALKING_SHARE * units.length) return { config: best, isIncomplete: true };
  if (rival?.objectType !== best.objectType) return { config: best, isIncomplete: false };
  // At low rates, the two lengths differ only by a last band. Encoders that use every band of the shorter would use that too.
  const [likely, other] = units.some((unit) => usesLastBand(unit, rival)) ? [rival, best] : [best, rival];
  return { config: { ...likely, rivalConfig: other.stored?.bytes ?? [] }, isIncomplete: false };
}

/** Returns the config without resilience tools, SBR or extensions. */
function configFor(objectType: number, isShort: boolean, declared: AudioConfig): AudioConfig {
  const writer = new BitWriter().write(Math.min(objectType, TYPE_ESCAPE), 5);
  if (objectType > TYPE_ESCAPE) writer.write(objectType - TYPE_ESCAPE - 1, 6);
  writer.write(declared.samplingFrequencyIndex, 4).write(declared.channelConfiguration, 4).write(Number(isShort), 1);
  // A GASpecificConfig sets `extensionFlag` for these types. All that follows is 0, up to the end of `epConfig`.
  if (objectType === ER_AAC_ELD) writer.zeros(10);
  else writer.write(0b01, 2).zeros(6);
  return audioSpecificConfig(new BitReader(writer.finish()), true);
}

function trialOf(units: readonly Uint8Array[], config: AudioConfig): Trial | undefined {
  let [failures, loud, exact] = [0, 0, 0];
  for (const [at, unit] of units.entries()) {
    const block = rawDataBlock(new BitReader(unit), config);
    if (block.fault && ++failures > SPARE_FAILURES + (1 - MIN_WALKING_SHARE) * at) return undefined;
    if (block.fault) continue;
    if (block.hasSpectrum) loud++;
    if (endsExactly(unit, block)) exact++;
  }
  const walks = loud >= MIN_LOUD_UNITS && units.length - failures >= MIN_WALKING_SHARE * units.length;
  return walks ? { config, exact } : undefined;
}

/** Says whether nothing but zeros or known payloads follow the audio of a block that lies in `bytes`. */
export function endsExactly(bytes: Uint8Array, { end, audioEnd: start = end, quirks }: Block): boolean {
  if (end - start >= 8 && opensKnownPayload(bytes, start)) return !quirks;
  for (let bit = start; bit < end; bit += 8) if (bitsAt(bytes, bit, Math.min(8, end - bit)) !== 0) return false;
  return true;
}

export function opensKnownPayload(bytes: Uint8Array, bit: number): boolean {
  return KNOWN_PAYLOADS.includes(bitsAt(bytes, bit, 4));
}

function usesLastBand(unit: Uint8Array, config: AudioConfig): boolean {
  const channels: CodedChannel[] = [];
  rawDataBlock(new BitReader(unit), config, undefined, channels);
  return channels.some(({ info }) => info.edges[info.maxSfb] === config.samplesPerBlock);
}
