// A container's config is a claim. This file holds it against the track's payload and clock, and keeps the true one.

import { channelCount } from '../../aac/channels.js';
import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import {
  type InferredConfig,
  inferConfig,
  lastsFor,
  MIN_WALKING_SHARE,
  walkUnit,
} from '../../aac/config/infer-config.js';
import { AAC_LC, type AudioConfig, isWalkable, plainConfig, SAMPLE_RATES, tableIndexFor } from '../../aac/config.js';
import { BitReader, OVERRUN } from '../../bits/bit-reader.js';
import { FieldTree, fieldValues } from '../../bits/field-tree.js';
import { type FrameContent, hasProblem } from '../../items/item.js';
import type { TrackConfig } from '../../items/packet.js';
import type { ReadMode } from '../../items/read-options.js';
import { withSbrOf } from '../sbr-checks.js';
import { configWords, contradiction } from '../true-config.js';
import { checkStatedRate } from './framer.js';
import type { PacketSample } from './packet-sample.js';
import { parseUnit, type UnitContext } from './unit.js';

/** Timestamps in whole milliseconds put a block's duration off by less than this. */
const MAX_ROUNDING_SECONDS = 0.0009;
/** After this many doubts in a row that led to nothing, only one in this many is followed up. */
const MAX_IDLE_DOUBTS = 64;
/** It takes this many units to overrule a config. */
const MIN_UNITS = 4;
/** A clip may end within a sample, so this many of its first units are also judged by themselves. */
const SHORT_CLIP_UNITS = 6;
/** Units that walk under no config are timed as if they had this rate, unless the track names one. */
const FALLBACK_RATE = 44100;

export type OnGuess = (inferred: InferredConfig) => void;

export class TrackContext {
  /** The next unit is to be parsed in this context. */
  context: UnitContext;
  readonly #track: TrackConfig;
  readonly #mode: ReadMode;
  readonly #onGuess: OnGuess | undefined;
  /** The track's own config gives this context, even if it is cut. */
  readonly #own: UnitContext;
  /** This says why the track has no config to go by, and is undefined if it has one. */
  readonly #lack: string | undefined;
  /** Nothing speaks for the config in force yet. A first unit does not, since it is often silent. */
  #isOpen = true;
  /** The clock has kept step with the config in force, so a change of its pace is one of the audio. */
  #hasKeptTime = false;
  #idleDoubts = 0;
  #isTimed = false;

  constructor(track: TrackConfig, mode: ReadMode, onGuess?: OnGuess) {
    const { audioSpecificConfig: bytes = new Uint8Array(), sampleRate } = track;
    const tree = new FieldTree();
    const bits = new BitReader(bytes, tree);
    const config = { ...audioSpecificConfig(bits, true), ...(track.isRateGuessed && { isRateGuessed: true }) };
    this.#track = track;
    this.#mode = mode;
    this.#onGuess = onGuess;
    const header = bytes.length ? fieldValues(tree.nodes) : {};
    this.#own = { framing: 'packets', config, headerBytes: Array.from(bytes), header };
    if (bytes.length === 0) this.#lack = 'no config is given';
    else if (bits.fault) this.#lack = `the config is ${bits.fault.message === OVERRUN ? 'cut short' : 'invalid'}`;
    const fallback = plainConfig(AAC_LC, tableIndexFor(mode.sampleRate || sampleRate || FALLBACK_RATE), 0);
    this.context = this.#contextFor(mode.trueConfig ?? (this.#lack ? fallback : config));
  }

  /** Says whether the config leaves the length of a block unknown, and the container has not been asked for it yet. */
  get needsBlockLength(): boolean {
    return !this.#isTimed && this.context.config.isLengthUnknown === true;
  }

  /** Takes the container's word for how long a block lasts, if it gives one. */
  setBlockLength(seconds = 0): void {
    const { config } = this.context;
    const samplesPerBlock = Math.round(seconds * config.sampleRate);
    if (samplesPerBlock > 0) this.context = { ...this.context, config: { ...config, samplesPerBlock } };
    this.#isTimed = true;
  }

  /** Says whether a frame, or the `seconds` until the next one, is reason to look at a sample. */
  doubts(frame: FrameContent, seconds: number | undefined): boolean {
    if (this.#mode.trueConfig) return false;
    const { sampleRate, samplesPerBlock } = frame.config;
    const isOffTime = seconds !== undefined && Math.abs(seconds - samplesPerBlock / sampleRate) > MAX_ROUNDING_SECONDS;
    if (this.#isOpen || isOffTime || (frame.problems.length > 0 && misfits(frame)))
      return ++this.#idleDoubts < MAX_IDLE_DOUBTS || this.#idleDoubts % MAX_IDLE_DOUBTS === 0;
    this.#hasKeptTime ||= seconds !== undefined;
    this.#idleDoubts = 0;
    return false;
  }

  /** Returns the frame as it reads under the configuration that the sample shows, which then stays in force. */
  reconsider(frame: FrameContent, sample: PacketSample): FrameContent {
    const { units, blockSeconds } = sample;
    const isUnconfigured = this.#isOpen && this.#lack !== undefined;
    const isRefuted = isUnconfigured || this.#payloadRefutes(frame, units);
    this.#isOpen = isUnconfigured;
    if (!isRefuted && !this.#clockRefutes(blockSeconds)) return frame;
    const { sampleRate } = this.#mode;
    const likelyRates = [this.#own.config.sampleRate, this.#track.sampleRate];
    const hints = { sampleRate, blockSeconds, likelyRates };
    const inferred = inferConfig(units, hints) ?? inferConfig(units.slice(0, SHORT_CLIP_UNITS), hints);
    if (!inferred || !(isRefuted || lastsFor(inferred.config, blockSeconds) || sampleRate)) return frame;
    if (isUnconfigured) checkStatedRate(sampleRate, inferred);
    const context = this.#contextFor(inferred.config);
    const reread = parseUnit(frame.bytes, context);
    // The frame may be a damaged one that lies just before another clip.
    if (!isUnconfigured && misfits(reread)) return frame;
    [this.context, this.#isOpen, this.#hasKeptTime] = [context, false, false];
    if (context.config.isRateGuessed) this.#onGuess?.(inferred);
    return reread;
  }

  /** Carries the SBR headers of a frame over to the next. */
  advance(frame: FrameContent): void {
    this.context = withSbrOf(this.context, frame);
  }

  #payloadRefutes(frame: FrameContent, units: readonly Uint8Array[]): boolean {
    const { config } = this.context;
    if (units.length < MIN_UNITS) return false;
    if (!isWalkable(config)) return this.#isOpen;
    if (!this.#isOpen && !misfits(frame)) return false;
    // Under the track's own config, wrong channels alone are a finding of their own.
    const channels = config === this.#own.config ? 0 : channelCount(config.channelConfiguration);
    const blocks = units.slice(0, SHORT_CLIP_UNITS).flatMap((unit) => walkUnit(unit, config) ?? []);
    const fitting = blocks.filter((block) => !channels || block.channels === channels);
    return fitting.length < MIN_WALKING_SHARE * Math.min(units.length, SHORT_CLIP_UNITS);
  }

  /** A clock may be wrong throughout, so it counts only if it has been right before, or the track's rate bears it out. */
  #clockRefutes(blockSeconds: number | undefined): boolean {
    const { config } = this.context;
    const rate = SAMPLE_RATES.find((sampleRate) => lastsFor({ ...config, sampleRate }, blockSeconds));
    if (!rate || lastsFor(config, blockSeconds) || !isWalkable(config)) return false;
    const listed = this.#track.sampleRate;
    const listsOwnRate = listed === config.sampleRate || listed === 2 * config.sampleRate;
    return this.#hasKeptTime || (!listsOwnRate && (listed === rate || listed === 2 * rate));
  }

  #contextFor(config: AudioConfig): UnitContext {
    if (this.#track.isHeaderless) return { ...this.#own, config };
    const configFault = this.#lack
      ? `${this.#lack} for ${configWords(config)}`
      : contradiction(this.#own.config, config);
    return configFault || config === this.#mode.trueConfig ? { ...this.#own, config, configFault } : this.#own;
  }
}

function misfits(frame: FrameContent): boolean {
  return hasProblem(frame, 'damaged-frame') || hasProblem(frame, 'wrong-channel-config');
}
