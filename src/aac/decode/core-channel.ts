import type { ElementName } from '../block.js';
import { AAC_LTP, AAC_MAIN, type AudioConfig, ER_AAC_LD } from '../config.js';
import { FULL_SCALE, type ScaledChannel, scaleLines } from '../spectrum/scaling.js';
import { applyTns } from '../spectrum/tns.js';
import { type CodedChannel, windowLength } from '../syntax/coded-channel.js';
import { ONLY_LONG_SEQUENCE } from '../syntax/ics-info.js';
import type { EldBank } from '../transform/eld-bank.js';
import { type BlockWindow, Mdct } from '../transform/mdct.js';
import { LongTermPredictor } from './long-term-prediction.js';
import { MainPredictor } from './main-prediction.js';

/** No audio has more power than this, which is 30 dB above full scale. Only damage does. */
const MAX_POWER = 1000 * FULL_SCALE ** 2;

export type CoreBank = Mdct | EldBank;

/** An element of a block, with the channels that decode its streams. */
export interface CoreElement {
  name: ElementName;
  tag: number;
  channels: CoreChannel[];
}

/** A core channel holds what one channel stream carries from block to block, and its lines and samples on their way. */
export class CoreChannel implements ScaledChannel {
  /** The decoder sets this at the start of each block. */
  coded!: CodedChannel;
  readonly lines: Float64Array;
  readonly samples: Float64Array;
  readonly predictor: MainPredictor | undefined;
  readonly #ltp: LongTermPredictor | undefined;
  readonly #config: AudioConfig;
  readonly #bank: CoreBank;
  readonly #overlap: Float64Array;
  readonly #window: BlockWindow = { sequence: ONLY_LONG_SEQUENCE, shape: 0, previousShape: 0 };

  constructor(config: AudioConfig, bank: CoreBank) {
    const { objectType, samplesPerBlock } = config;
    const hasLtp = objectType === AAC_LTP || objectType === ER_AAC_LD;
    this.lines = new Float64Array(samplesPerBlock);
    this.samples = new Float64Array(samplesPerBlock);
    this.predictor = objectType === AAC_MAIN ? new MainPredictor(config) : undefined;
    this.#ltp = hasLtp && bank instanceof Mdct ? new LongTermPredictor(config, bank) : undefined;
    this.#config = config;
    this.#bank = bank;
    this.#overlap = new Float64Array(bank instanceof Mdct ? samplesPerBlock : bank.overlapLength);
  }

  /** Takes up the channel stream of the next block, and scales its lines. */
  begin(coded: CodedChannel): void {
    this.coded = coded;
    this.#nextWindow(coded.info.windowSequence, coded.info.windowShape);
    scaleLines(this);
  }

  /** Runs the two tools that come last before the filter bank. */
  applyLtpAndTns(): void {
    this.#ltp?.apply(this, this.#window);
    applyTns(this.lines, this.coded, this.#config);
  }

  /** Turns the lines into samples. Lines that only damage can give are left out, and then the result is false. */
  synthesise(): boolean {
    const isPlausible = sumOfSquares(this.lines) <= 2 * MAX_POWER * this.lines.length * windowLength(this.coded.info);
    if (isPlausible) this.#runBank();
    else this.#runEmpty();
    return isPlausible;
  }

  /** Gives the samples of a block that has no stream for this channel, in which the last block dies away. */
  fadeOut(): void {
    this.#nextWindow(ONLY_LONG_SEQUENCE, this.#window.shape);
    this.#runEmpty();
  }

  /** Silences samples that only damage can give, and says whether they were plausible. */
  limitSamples(): boolean {
    const isPlausible = sumOfSquares(this.samples) <= MAX_POWER * this.samples.length;
    if (!isPlausible) this.samples.fill(0);
    return isPlausible;
  }

  #nextWindow(sequence: number, shape: number): void {
    const window = this.#window;
    window.previousShape = window.shape;
    window.sequence = sequence;
    window.shape = shape;
  }

  /** A predictor would carry what went wrong into the blocks that follow. */
  #runEmpty(): void {
    this.lines.fill(0);
    this.predictor?.reset();
    this.#ltp?.reset();
    this.#runBank();
  }

  #runBank(): void {
    this.#bank.synthesise(this.lines, this.#window, this.#overlap, this.samples);
    this.#ltp?.remember(this.samples, this.#overlap);
  }
}

/** Four values share a step, since each addition to the sum must wait for the last. */
function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at += 4)
    sum += values[at]! ** 2 + values[at + 1]! ** 2 + (values[at + 2]! ** 2 + values[at + 3]! ** 2);
  return sum;
}
