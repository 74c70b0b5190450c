// This file finds the configuration under which some blocks walk to their exact ends. The blocks settle the layout, SBR
// and PS. They settle the rate only to a class of rates that share their band tables, and hints choose within it.

import { BitReader } from '../../bits/bit-reader.js';
import { allZero } from '../../bits/bytes.js';
import type { Block } from '../block.js';
import { standardConfiguration } from '../channels.js';
import { AAC_LC, AAC_LTP, AAC_MAIN, type AudioConfig, plainConfig, SAMPLE_RATES } from '../config.js';
import { configurationOf, programFor } from '../element-layout.js';
import type { SbrHeaders } from '../sbr/state.js';
import { channelElementsOf } from '../silence.js';
import { rawDataBlock } from '../syntax/raw-data-block.js';
import { commonestFirst, configAtRate, rateGuessOf, ratesOf } from './rate-choice.js';

export interface ConfigHints {
  /** The user gave this rate. It holds wherever the blocks allow it. */
  sampleRate?: number | undefined;
  /** A container's clock gives each block this long. */
  blockSeconds?: number | undefined;
  /** These rates are likely, the best first. Each may be that of the core or, with SBR, that of the output. */
  likelyRates?: readonly (number | undefined)[];
  /** Each unit holds this many blocks, back to back. */
  blocksPerUnit?: number | undefined;
}

export interface InferredConfig {
  config: AudioConfig;
  /** The blocks walk equally well at each of these core rates. */
  sampleRates: number[];
}

/** A trial is a walk of all the units under one configuration. */
export interface Trial {
  config: AudioConfig;
  /** These units walk to their exact ends. */
  walked: { unit: Uint8Array; block: Block }[];
  /** This counts those whose SBR data walks too, less those with a quirk. */
  score: number;
}

/** This share of the units must walk. */
export const MIN_WALKING_SHARE = 0.8;
/** The closest pair of block durations, 1024 samples at 48 kHz and 960 at 44.1 kHz, is 2% apart. */
const CLOCK_TOLERANCE = 0.005;

/** Most LC blocks also walk under the other profiles and with 960 samples, so the plainest reading comes first. */
const CANDIDATES = [AAC_LC, AAC_MAIN, AAC_LTP].flatMap((objectType) =>
  [1024, 960].flatMap((samples) => SAMPLE_RATES.map((_, index) => plainConfig(objectType, index, 0, samples))),
);

/** A sample needs this many units with sound. An SBR header, which PS needs in order to show, comes in one of them. */
export const SAMPLE_UNITS = 24;
/** A silent block of a 5.1 layout has up to this many bytes. */
export const MAX_SILENT_BYTES = 21;

/** Returns the units to infer a config from. Silent ones walk under every config, so they are left out if there are others. */
export function tellingUnits(units: readonly Uint8Array[]): Uint8Array[] {
  const loud = units.filter(({ length }) => length > MAX_SILENT_BYTES);
  return (loud.length ? loud : units).slice(0, SAMPLE_UNITS);
}

/** Returns the configuration of these access units, or undefined if too few of them walk under any. */
export function inferConfig(units: readonly Uint8Array[], hints: ConfigHints = {}): InferredConfig | undefined {
  const trials = CANDIDATES.flatMap((config) => trialOf(units, config, MIN_WALKING_SHARE, hints.blocksPerUnit) ?? []);
  const best = topScoring(trials);
  const hasSbr = trials.some((trial) => best.includes(trial.config) && trial.walked.some(({ block }) => block.sbr));
  const walking = trials.map(({ config }) => config);
  const stated = configAtRate(best, hints.sampleRate, hasSbr) ?? configAtRate(walking, hints.sampleRate, hasSbr);
  const settled = stated ?? best.find((config) => lastsFor(config, hints.blockSeconds));
  const likely = hints.likelyRates?.map((rate) => configAtRate(best, rate, hasSbr)).find(Boolean);
  const chosen = trials.find(({ config }) => config === (settled ?? likely ?? commonestFirst(best)[0]));
  if (!chosen) return undefined;
  const rateGuess = settled ? undefined : rateGuessOf(chosen.config, best, 'is the likeliest');
  return { config: { ...configOf(chosen), ...(rateGuess && { rateGuess }) }, sampleRates: ratesOf(best) };
}

/** Says whether a search is worth its time, which it is only if some configuration can read the unit. */
export function walksUnderAny(unit: Uint8Array, blocksPerUnit?: number): boolean {
  return CANDIDATES.some((config) => walkUnit(unit, config, undefined, blocksPerUnit));
}

export function topScoring(trials: readonly Trial[]): AudioConfig[] {
  const topScore = Math.max(...trials.map(({ score }) => score));
  return trials.filter(({ score }) => score === topScore).map(({ config }) => config);
}

/** Says whether a block of this configuration lasts as long as a clock says. */
export function lastsFor({ sampleRate, samplesPerBlock }: AudioConfig, seconds = 0): boolean {
  return Math.abs((seconds * sampleRate) / samplesPerBlock - 1) < CLOCK_TOLERANCE;
}

/** Returns the unit's first block if its blocks walk to the unit's end, or to zeros that pad it. */
export function walkUnit(unit: Uint8Array, config: AudioConfig, sbr?: SbrHeaders, blocks = 1): Block | undefined {
  const bits = new BitReader(unit);
  const first = rawDataBlock(bits, config, sbr);
  let last = first;
  for (let left = blocks - 1; left > 0 && !last.fault; left--) last = rawDataBlock(bits, config, last.sbrHeaders);
  return !last.fault && allZero(unit, last.end >>> 3, unit.length) ? first : undefined;
}

/** Returns undefined as soon as less than `minShare` of the units can walk. */
export function trialOf(
  units: readonly Uint8Array[],
  config: AudioConfig,
  minShare = 0,
  blocksPerUnit?: number,
): Trial | undefined {
  const walked: Trial['walked'] = [];
  let failures = 0;
  for (const unit of units) {
    const block = walkUnit(unit, config, walked.at(-1)?.block.sbrHeaders, blocksPerUnit);
    if (block) walked.push({ unit, block });
    else if (units.length - ++failures < minShare * units.length) return undefined;
  }
  const quirky = walked.filter(({ block }) => block.quirks).length;
  const score = walked.filter(({ block }) => !block.sbr?.some(({ fault }) => fault)).length - quirky;
  return walked.length ? { config, walked, score } : undefined;
}

/** Adds the layout and the tools that the blocks show. */
function configOf({ config, walked }: Trial): AudioConfig {
  const elements = walked.slice(0, 1).flatMap(({ unit, block }) => channelElementsOf(unit, block));
  const ownProgram = walked.find(({ block }) => block.program)?.block.program;
  const channelConfiguration = ownProgram ? standardConfiguration(ownProgram) : configurationOf(elements);
  const payloads = walked.flatMap(({ block }) => block.sbr ?? []);
  const hasPs = channelConfiguration === 1 && payloads.some(({ header, hasPs }) => header && hasPs);
  return {
    ...config,
    channelConfiguration,
    ...(channelConfiguration === 0 && { program: ownProgram ?? programFor(elements, config) }),
    ...(payloads.length > 0 && { sbr: true }),
    ...(hasPs && { ps: true }),
  };
}
