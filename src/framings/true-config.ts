// A config is only a claim, whether a container's tables or the frames themselves make it. Every framing that knows its
// units' lengths asks this judge, which holds the claim against the payload and the clock.

import { channelCount } from '../aac/channels.js';
import {
  type InferredConfig,
  inferConfig,
  lastsFor,
  MAX_SILENT_BYTES,
  SAMPLE_UNITS,
  tellingUnits,
  walksUnderAny,
  walkUnit,
} from '../aac/config/infer-config.js';
import { inferObjectType } from '../aac/config/infer-object-type.js';
import { configAtRate, unfittingRate } from '../aac/config/rate-choice.js';
import { type AudioConfig, hasElementIds, isWalkable, SAMPLE_RATES } from '../aac/config.js';
import type { ReadMode } from '../items/read-options.js';
import { contradiction, overruled } from './config-claims.js';

export interface Claim {
  config: AudioConfig;
  /** The frames themselves declare the config, and have no clock. Otherwise a container's tables give it. */
  isInFrames?: boolean;
  /** The header has no room for the low-delay family, which writers put behind it all the same. */
  mayHideObjectType?: boolean;
  /** The tables give no config that can be read, and `config` only stands in for one. */
  isLacking?: boolean;
  /** The tables name this rate, of the core or of the output, apart from the config. */
  listedRate?: number | undefined;
}

/** One unit proves little, so a doubt is settled on a sample. */
export interface Sample {
  /** These are the unit in doubt and those after it. */
  units: Uint8Array[];
  blocksPerUnit?: number | undefined;
  /** The clock gives each unit this long. It is undefined unless the clock runs steadily. */
  blockSeconds?: number | undefined;
  /** The input has no other units. */
  isWhole?: boolean;
  /** The claim was made only once, and this config comes next, so the claim may be a damaged copy of it. */
  successor?: AudioConfig | undefined;
}

/** The search for units that are not silent ends after this many. */
const MAX_SAMPLE_UNITS = 2048;

/** A stream is judged at its start by up to this many bytes, as far as they are at hand. */
export const OPENING_BYTES = 512 * 1024;

/** It takes this many units to overrule a config, of which the other must cure this many. Damage seldom has a cure. */
const MIN_UNITS = 4;
const MIN_CURED = 2;

/** A clip may end within a sample, so this many of its first units are also judged by themselves. */
const SHORT_CLIP_UNITS = 6;

/** Timestamps in whole milliseconds put a block's duration off by less than this. */
const MAX_ROUNDING_SECONDS = 0.0009;

/** A search takes as long as a thousand walks. So after this many that led to nothing, each is earned by so many units. */
const MAX_IDLE_DOUBTS = 64;
const UNITS_PER_DOUBT = 256;

/** A doubt that lasts for this many units in a row is always followed up. */
const LASTING_DOUBT = 3;

/** Returns a test that says, of each further unit's length, whether a sample then has all that it needs. */
export function sampleMeter(loudUnits = SAMPLE_UNITS): (length: number) => boolean {
  let [units, loud] = [0, 0];
  return (length) => {
    if (length > MAX_SILENT_BYTES) loud++;
    return ++units >= MAX_SAMPLE_UNITS || loud >= loudUnits;
  };
}

export class ConfigJudge {
  /** This is the claim's own config, unless the user, the payload or the clock has overruled it. */
  config: AudioConfig;
  #claim: Claim;
  readonly #mode: ReadMode;
  /** Nothing speaks for the config in force yet. A first unit does not, since it is often silent. */
  #isOpen = true;
  /** The clock has kept step with the config in force, so a change of its pace is one of the audio. */
  #hasKeptTime = false;
  #isIncomplete = false;
  /** The frames before the claim had this rate. */
  #earlierRate: number | undefined;
  #doubtsLeft = MAX_IDLE_DOUBTS;
  #doubtsInRow = 0;

  constructor(claim: Claim, mode: ReadMode) {
    this.#claim = claim;
    this.#mode = mode;
    this.config = mode.trueConfig ?? claim.config;
  }

  /** This is the config in force, if that is not the claimed one. */
  get trueConfig(): AudioConfig | undefined {
    return this.config === this.#claim.config ? undefined : this.config;
  }

  /** Says whether frames that declare this config make another claim than the one that is being judged. */
  isNews(declared: AudioConfig): boolean {
    const { config } = this.#claim;
    return !this.#mode.trueConfig && declared !== config && contradiction(declared, config) !== undefined;
  }

  /** Takes what the frames declare from here on. */
  declare(config: AudioConfig): void {
    if (!this.isNews(config)) return;
    this.#claim = { ...this.#claim, config };
    this.#earlierRate = this.config.sampleRate;
    [this.config, this.#isOpen, this.#isIncomplete] = [config, true, false];
  }

  /** Is told of each unit whether it `misfits` and how many `seconds` it lasts, and says whether to look at a sample. */
  doubts(misfits: boolean, seconds?: number): boolean {
    if (this.#mode.trueConfig) return false;
    const { sampleRate, samplesPerBlock } = this.config;
    const isOffTime = seconds !== undefined && Math.abs(seconds - samplesPerBlock / sampleRate) > MAX_ROUNDING_SECONDS;
    this.#doubtsLeft = Math.min(MAX_IDLE_DOUBTS, this.#doubtsLeft + 1 / UNITS_PER_DOUBT);
    if (this.#isOpen || isOffTime || misfits) return ++this.#doubtsInRow === LASTING_DOUBT || this.#doubtsLeft >= 1;
    this.#hasKeptTime ||= seconds !== undefined;
    this.#doubtsInRow = 0;
    return false;
  }

  /** Puts the config in force that the sample shows, and says whether that is another. */
  reconsider(sample: Sample): boolean {
    const found = this.#search(sample);
    this.#isOpen &&= !found && this.#claim.isLacking === true;
    this.#doubtsLeft = found ? MAX_IDLE_DOUBTS : Math.max(0, this.#doubtsLeft - 1);
    if (found) [this.config, this.#hasKeptTime] = [found, false];
    return found !== undefined;
  }

  #search(sample: Sample): AudioConfig | undefined {
    const { units: all, blocksPerUnit, blockSeconds, successor } = sample;
    const { config: claimed, isLacking, listedRate } = this.#claim;
    const { sampleRate } = this.#mode;
    const units = tellingUnits(all);
    const hints = {
      sampleRate,
      blockSeconds,
      blocksPerUnit,
      likelyRates: [claimed.sampleRate, listedRate, this.#earlierRate],
    };
    const infer = (): InferredConfig | undefined =>
      inferConfig(units, hints) ?? inferConfig(units.slice(0, SHORT_CLIP_UNITS), hints);
    if (this.#isOpen && isLacking) return atStatedRate(infer(), sampleRate);

    const fits = (unit: Uint8Array, config: AudioConfig): boolean => this.#fits(unit, config, blocksPerUnit);
    const failing = units.filter((unit) => !fits(unit, this.config));
    const isClip = sample.isWhole === true && failing.length === units.length;
    const needed = isClip ? Math.min(MIN_CURED, units.length) : MIN_CURED;
    const [first] = all;
    // Once a config has been borne out, it gives way only at a unit that needs the other.
    const mayGiveWay = this.#isOpen || (first !== undefined && isWalkable(this.config) && !fits(first, this.config));
    if (mayGiveWay && (isClip || units.length >= MIN_UNITS) && failing.length >= needed) {
      if (successor && units.every((unit) => fits(unit, successor))) return successor;
      const isWorthSearch = failing.slice(0, SHORT_CLIP_UNITS).some((unit) => walksUnderAny(unit, blocksPerUnit));
      const found = this.#inForce(isWorthSearch ? infer() : undefined) ?? this.#hiddenObjectType(all);
      const isCure = found && failing.filter((unit) => fits(unit, found)).length >= needed;
      // The first unit may be a damaged one that lies just before another clip.
      if (isCure && (this.#isOpen || (first && fits(first, found)))) return found;
    }
    const timed = this.#clockRefutes(blockSeconds) ? infer()?.config : undefined;
    return timed && (sampleRate || lastsFor(timed, blockSeconds)) && first && fits(first, timed) ? timed : undefined;
  }

  /** Under the claimed layout, wrong channels alone are a finding of their own. */
  #fits(unit: Uint8Array, config: AudioConfig, blocksPerUnit: number | undefined): boolean {
    const block = isWalkable(config) && walkUnit(unit, config, undefined, blocksPerUnit);
    const isClaimed = config === this.#claim.config || this.#claim.isInFrames;
    const channels = isClaimed ? 0 : channelCount(config.channelConfiguration);
    return !!block && (!channels || block.channels === channels);
  }

  /** Frames keep the layout and the tools that they declare, and only their core is put right. */
  #inForce(inferred: InferredConfig | undefined): AudioConfig | undefined {
    const { config: claimed, isInFrames } = this.#claim;
    if (!inferred || !isInFrames || !hasElementIds(claimed)) return inferred?.config;
    const config = overruled(claimed, inferred.config, inferred.sampleRates);
    return contradiction(claimed, config) ? config : claimed;
  }

  /** SBR data can pass for fill in a stretch of units, so a type that was once seen to need more than a search stays so. */
  #hiddenObjectType(units: readonly Uint8Array[]): AudioConfig | undefined {
    const { config: claimed, mayHideObjectType } = this.#claim;
    const inferred = mayHideObjectType && !this.#isIncomplete ? inferObjectType(units, claimed) : undefined;
    this.#isIncomplete ||= inferred?.isIncomplete === true;
    return inferred?.isIncomplete ? undefined : inferred?.config;
  }

  /** A clock may be wrong throughout, so it counts only if it has been right before, or the listed rate bears it out. */
  #clockRefutes(blockSeconds: number | undefined): boolean {
    const { config } = this;
    const rate = SAMPLE_RATES.find((sampleRate) => lastsFor({ ...config, sampleRate }, blockSeconds));
    if (!rate || lastsFor(config, blockSeconds) || !isWalkable(config)) return false;
    const listed = this.#claim.listedRate;
    const listsOwnRate = listed === config.sampleRate || listed === 2 * config.sampleRate;
    return this.#hasKeptTime || (!listsOwnRate && (listed === rate || listed === 2 * rate));
  }
}

/** Throws if the user gave a rate that the blocks rule out. */
function atStatedRate(inferred: InferredConfig | undefined, stated: number | undefined): AudioConfig | undefined {
  if (inferred && stated && !configAtRate([inferred.config], stated, inferred.config.sbr === true))
    throw unfittingRate(stated, inferred.sampleRates);
  return inferred?.config;
}
