import { clamp } from '../../../text/numbers.js';
import type { PsLayout } from '../../tables/ps-bands.js';
import { phasors } from '../../transform/fft.js';

// The decorrelator makes a twin of each channel that sounds alike and has another waveform: by reverberation in the low
// bands, and by a plain delay above. The twin is turned down after a transient, which it would smear.

/** Each link of the reverberation is an all-pass with a delay in columns, a fractional delay, and a gain. */
const LINKS = [
  { delay: 3, fraction: 0.43, gain: 0.65143905753106 },
  { delay: 4, fraction: 0.75, gain: 0.56471812200776 },
  { delay: 5, fraction: 0.347, gain: 0.48954165955695 },
];
const FIRST_FRACTION = 0.39;
const DECAY_SLOPE = 0.05;
/** The QMF bands below the first of these reverberate, and those from the second on have the short delay. */
const LONG_DELAY_BAND = 23;
const SHORT_DELAY_BAND = 35;
const [FIRST_DELAY, LONG_DELAY, SHORT_DELAY] = [2, 14, 1];
const PEAK_DECAY = 0.76592833836465;
const SMOOTHING = 0.25;
const TRANSIENT_RATIO = 1.5;

/** A channel's values lie in the row that starts at `row`, in the signal's matrix and in its twin's alike. */
export interface PsChannel {
  isSplit: boolean;
  row: number;
  /** This is the channel's band of parameters. */
  band: number;
  /** This is its centre, in QMF bands. A negative one has its spectrum mirrored. */
  centre: number;
}

/** A line is a ring that holds the last values of a channel or of a link. */
interface Line {
  values: Float64Array;
  next: number;
}

interface Reverberation {
  input: Line;
  links: Line[];
  /** These turn the input, and then the output of each link. */
  turns: Float64Array;
  decay: number;
}

const lineOf = (delay: number): Line => ({ values: new Float64Array(2 * delay), next: 0 });

export class Decorrelator {
  readonly #columns: number;
  readonly #channels: Reverberation[];
  /** Each band has a row with its power in each column, which is then replaced by the gain of its twin. */
  readonly #ducking: Float64Array;
  /** Each band has its decaying peak, its smoothed power, and the smoothed difference between the two. */
  readonly #transients: Float64Array;

  constructor({ bands, decayChannel }: PsLayout, channels: readonly PsChannel[], columns: number) {
    const fractions = [FIRST_FRACTION, ...LINKS.map(({ fraction }) => fraction)];
    this.#columns = columns;
    this.#ducking = new Float64Array(bands * columns);
    this.#transients = new Float64Array(3 * bands);
    this.#channels = channels.map(({ centre }, index) => {
      const reverberates = centre < LONG_DELAY_BAND;
      return {
        input: lineOf(reverberates ? FIRST_DELAY : centre < SHORT_DELAY_BAND ? LONG_DELAY : SHORT_DELAY),
        links: reverberates ? LINKS.map(({ delay }) => lineOf(delay)) : [],
        turns: phasors(fractions.length, (at) => (reverberates ? -Math.PI * fractions[at]! * centre : 0)),
        decay: clamp(1 - DECAY_SLOPE * (index - decayChannel), 0, 1),
      };
    });
  }

  /** Every channel must be measured, and then the transients found, before the first twin is made. */
  measure(signal: Float64Array, { row, band }: PsChannel): void {
    const powers = this.#ducking;
    for (let at = row, column = band * this.#columns; at < row + 2 * this.#columns; at += 2, column++)
      powers[column]! += signal[at]! ** 2 + signal[at + 1]! ** 2;
  }

  findTransients(): void {
    const [ducking, state] = [this.#ducking, this.#transients];
    for (let at = 0, first = 0; at < state.length; at += 3, first += this.#columns) {
      let peak = state[at]!;
      let smoothed = state[at + 1]!;
      let excess = state[at + 2]!;
      for (let column = first; column < first + this.#columns; column++) {
        const power = ducking[column]!;
        peak *= PEAK_DECAY;
        if (power > peak) peak = power;
        smoothed += SMOOTHING * (power - smoothed);
        excess += SMOOTHING * (peak - power - excess);
        ducking[column] = TRANSIENT_RATIO * excess > smoothed ? smoothed / (TRANSIENT_RATIO * excess) : 1;
      }
      state[at] = peak;
      state[at + 1] = smoothed;
      state[at + 2] = excess;
    }
  }

  makeTwin(signal: Float64Array, twin: Float64Array, { row, band }: PsChannel, index: number): void {
    const { input, links, turns, decay } = this.#channels[index]!;
    const end = row + 2 * this.#columns;
    delay(signal, twin, row, end, input, turns[0]!, turns[1]!);
    for (let link = 0; link < links.length; link++)
      allPass(twin, row, end, links[link]!, turns[2 * link + 2]!, turns[2 * link + 3]!, decay * LINKS[link]!.gain);
    const gains = this.#ducking;
    for (let at = row, column = band * this.#columns; at < end; at += 2, column++) {
      twin[at]! *= gains[column]!;
      twin[at + 1]! *= gains[column]!;
    }
  }

  endFrame(): void {
    this.#ducking.fill(0);
  }
}

function delay(
  signal: Float64Array,
  twin: Float64Array,
  start: number,
  end: number,
  line: Line,
  cos: number,
  sin: number,
): void {
  const { values } = line;
  let { next } = line;
  for (let at = start; at < end; at += 2) {
    const re = values[next]!;
    const im = values[next + 1]!;
    twin[at] = re * cos - im * sin;
    twin[at + 1] = re * sin + im * cos;
    values[next] = signal[at]!;
    values[next + 1] = signal[at + 1]!;
    next = next + 2 < values.length ? next + 2 : 0;
  }
  line.next = next;
}

function allPass(
  twin: Float64Array,
  start: number,
  end: number,
  line: Line,
  cos: number,
  sin: number,
  gain: number,
): void {
  const { values } = line;
  let { next } = line;
  for (let at = start; at < end; at += 2) {
    const inRe = twin[at]!;
    const inIm = twin[at + 1]!;
    const oldRe = values[next]!;
    const oldIm = values[next + 1]!;
    const re = oldRe * cos - oldIm * sin - gain * inRe;
    const im = oldRe * sin + oldIm * cos - gain * inIm;
    twin[at] = re;
    twin[at + 1] = im;
    values[next] = inRe + gain * re;
    values[next + 1] = inIm + gain * im;
    next = next + 2 < values.length ? next + 2 : 0;
  }
  line.next = next;
}
