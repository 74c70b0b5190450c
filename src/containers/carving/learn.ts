// The first step of carving learns from a sample of units what the stream's others must look like.

import { type Trial, topScoring, trialOf } from '../../aac/config/infer-config.js';
import { AAC_LC, AAC_LTP, AAC_MAIN, type AudioConfig, plainConfig, SAMPLE_RATES } from '../../aac/config.js';
import { configurationOf, programFor } from '../../aac/element-layout.js';
import { channelElementsOf } from '../../aac/silence.js';
import { byteAt } from '../../bits/bytes.js';
import { PAUSE } from '../../items/byte-window.js';
import type { Wait } from '../../items/fetching.js';
import type { CarvingData } from './data.js';
import { type SampledUnit, sampleUnits } from './sample.js';
import { isTelling, NAME_FILL_BYTE, type Oddity, odditiesOf } from './unit.js';

export interface StreamModel {
  /** The payload fits each of these configs. They differ only in their rates, of which it shows no more than a class. */
  configs: [AudioConfig, ...AudioConfig[]];
  /** The model rests on this many units with sound. */
  evidence: number;
  pattern: string;
  channels: number;
  hasSbr: boolean;
  oddities: ReadonlySet<Oddity>;
  firstBytes: ReadonlySet<number>;
  maxSfbs: ReadonlySet<number>;
  gains: { lowest: number; highest: number };
}

/** Without a run, it takes this many different units to show a stream. */
export const MIN_LONE_UNITS = 10;
/** Lone units count only if this many have the same `max_sfb`, which chance scatters. */
const MIN_ALIKE = 4;
const MIN_SILENT_UNITS = 8;
/** Main and LTP read all that LC does and more by chance, so they must gain over this share of the lone units. */
const PROFILE_MARGIN = 0.1;

/** Returns undefined if the data shows no stream. If the config is `known`, no other is tried. */
export function* learnStream(
  data: CarvingData,
  isMp4: boolean,
  known?: AudioConfig,
): Generator<Wait, StreamModel | undefined, void> {
  const units = groupBy(yield* sampleUnits(data, isMp4, known), ({ pattern }) => pattern)
    .map(credibleUnits)
    .reduce((most, next) => (next.length > most.length ? next : most), []);
  const [first] = units;
  if (!first || !showsStream(units)) return undefined;
  const [config = first.config, ...others] = known ? [known] : yield* fittingConfigs(units);
  const withLayout = (bare: AudioConfig): AudioConfig => (known ? bare : withLayoutOf(first, bare));
  const gains = units.filter(({ block }) => block.hasSpectrum).flatMap((unit) => unit.gains);
  return {
    configs: [withLayout(config), ...others.map(withLayout)],
    evidence: units.filter(isTelling).length,
    pattern: first.pattern,
    channels: first.block.channels,
    hasSbr: units.filter(({ block }) => block.sbr).length > units.length / 2,
    oddities: new Set(units.flatMap(odditiesOf)),
    // The lowest bit of the first byte belongs to a field that changes from unit to unit.
    firstBytes: new Set([NAME_FILL_BYTE, ...units.flatMap(({ bytes }) => [byteAt(bytes, 0), byteAt(bytes, 0) ^ 1])]),
    maxSfbs: new Set(units.map(({ maxSfb }) => maxSfb)),
    gains: { lowest: Math.min(...gains), highest: Math.max(...gains) },
  };
}

function groupBy<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => unknown): Entry[][] {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) groups.set(keyOf(entry), [...(groups.get(keyOf(entry)) ?? []), entry]);
  return [...groups.values()];
}

/** Keeps the sure units, and the lone ones that have their like. Data that repeats itself counts only once. */
function credibleUnits(units: readonly SampledUnit[]): SampledUnit[] {
  const lone = units.filter(({ isSure, hasPulses }) => !isSure && !hasPulses);
  const different = groupBy(lone, ({ bytes }) => bytes.join()).flatMap((copies) => copies.slice(0, 1));
  const alike = groupBy(different, ({ maxSfb, config }) => `${maxSfb} ${config.samplingFrequencyIndex}`);
  return [...units.filter(({ isSure }) => isSure), ...alike.filter(({ length }) => length >= MIN_ALIKE).flat()];
}

function showsStream(units: readonly SampledUnit[]): boolean {
  const sure = units.filter(({ isSure }) => isSure);
  return sure.some(isTelling) || sure.length >= MIN_SILENT_UNITS || units.length >= MIN_LONE_UNITS;
}

/** Returns the configs under which the most units walk. Of those, SBR data may rule out some more. */
function* fittingConfigs(units: readonly SampledUnit[]): Generator<Wait, AudioConfig[], void> {
  const mostWalked = (trials: readonly Trial[]): number => Math.max(0, ...trials.map(({ walked }) => walked.length));
  const blocks = units.map(({ bytes }) => bytes);
  let trials = yield* tryRates(blocks, AAC_LC);
  if (mostWalked(trials) < units.length) {
    const margin = PROFILE_MARGIN * units.filter(({ isSure }) => !isSure).length;
    for (const other of [yield* tryRates(blocks, AAC_MAIN), yield* tryRates(blocks, AAC_LTP)])
      if (mostWalked(other) > mostWalked(trials) + margin) trials = other;
  }
  return topScoring(trials.filter(({ walked }) => walked.length === mostWalked(trials)));
}

function* tryRates(blocks: readonly Uint8Array[], objectType: number): Generator<Wait, Trial[], void> {
  const trials: Trial[] = [];
  for (const index of SAMPLE_RATES.keys()) {
    const trial = trialOf(blocks, plainConfig(objectType, index, 0));
    if (trial) trials.push(trial);
    yield PAUSE;
  }
  return trials;
}

function withLayoutOf({ bytes, block }: SampledUnit, config: AudioConfig): AudioConfig {
  const elements = channelElementsOf(bytes, block);
  const channelConfiguration = configurationOf(elements);
  return channelConfiguration
    ? { ...config, channelConfiguration }
    : { ...config, program: programFor(elements, config) };
}
