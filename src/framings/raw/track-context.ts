import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, plainConfig, tableIndexFor } from '../../aac/config.js';
import { BitReader, OVERRUN } from '../../bits/bit-reader.js';
import { FieldTree, fieldValues } from '../../bits/field-tree.js';
import type { FrameContent } from '../../items/item.js';
import type { TrackConfig } from '../../items/packet.js';
import type { ReadMode } from '../../items/read-options.js';
import { configWords, contradiction } from '../config-claims.js';
import { withSbrOf } from '../sbr-checks.js';
import { ConfigJudge, type Sample } from '../true-config.js';
import type { UnitContext } from './unit.js';

// This file keeps the context in which the units of a container's track are parsed.

/** Units that walk under no config are timed as if they had this rate, unless the track names one. */
const FALLBACK_RATE = 44100;

const NO_CORE_CODER_DELAY = 'the config sets dependsOnCoreCoder, and has no room for the delay that should follow';

export class TrackContext {
  /** The next unit is to be parsed in this context. */
  context: UnitContext;
  readonly judge: ConfigJudge;
  readonly #isHeaderless: boolean;
  /** The track's own config gives this context, even if it is cut. */
  readonly #own: UnitContext;
  /** This says why the track has no config to go by, and is undefined if it has one. */
  readonly #lack: string | undefined;
  #isTimed = false;

  constructor(track: TrackConfig, mode: ReadMode) {
    const { audioSpecificConfig: bytes = new Uint8Array(), sampleRate: listedRate, rateGuess } = track;
    const tree = new FieldTree();
    const bits = new BitReader(bytes, tree);
    const config = { ...audioSpecificConfig(bits, true), ...(rateGuess && { rateGuess }) };
    const header = bytes.length ? fieldValues(tree.nodes) : {};
    this.#isHeaderless = track.isHeaderless ?? false;
    this.#own = { framing: 'packets', config, headerBytes: Array.from(bytes), header };
    if (bytes.length === 0) this.#lack = 'no config is given';
    else if (bits.fault) this.#lack = `the config is ${bits.fault.message === OVERRUN ? 'cut short' : 'invalid'}`;
    const fallbackRate = mode.sampleRate || config.sampleRate || listedRate || FALLBACK_RATE;
    const claimed = this.#lack ? plainConfig(AAC_LC, tableIndexFor(fallbackRate), 0) : config;
    this.judge = new ConfigJudge({ config: claimed, isLacking: this.#lack !== undefined, listedRate }, mode);
    this.context = this.#contextInForce(mode.trueConfig !== undefined);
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

  /** Shows the judge a sample, and says whether the context has changed. */
  reconsider(sample: Sample): boolean {
    const isChanged = this.judge.reconsider(sample);
    if (isChanged) this.context = this.#contextInForce(false);
    return isChanged;
  }

  /** Carries the SBR headers of a frame over to the next. */
  advance(frame: FrameContent): void {
    this.context = withSbrOf(this.context, frame);
  }

  #contextInForce(isStated: boolean): UnitContext {
    const { config } = this.judge;
    if (this.#isHeaderless) return { ...this.#own, config };
    const configFault = this.#lack
      ? `${this.#lack} for ${configWords(config)}`
      : (contradiction(this.#own.config, config) ?? (config.lacksCoreCoderDelay && NO_CORE_CODER_DELAY));
    return configFault || isStated ? { ...this.#own, config, configFault } : this.#own;
  }
}
