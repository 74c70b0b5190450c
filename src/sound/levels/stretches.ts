import { FULL_SCALE } from '../../aac/spectrum/scaling.js';
import type { FindingCode } from '../../items/finding-code.js';
import type { Place } from '../../items/item.js';
import { list } from '../../text/words.js';
import type { ChannelMeter } from './channel-meter.js';
import { STEPS_PER_SECOND } from './loudness.js';

// This file finds the stretches of a stream that are silent or clipped, step by step.

/** A channel whose mean square stays below this, which is -60 dBFS, is silent. */
export const SILENT_POWER = 1e-6 * FULL_SCALE ** 2;
/** Speech pauses for less than this many seconds. */
const MIN_SILENCE = 5;
/** Coding makes single overs, and the loudest masters have a quarter of this share of a second at full scale. */
const CLIPPED_SHARE = 0.02;
/** Steps are whole samples, so their times may fall short of a round number by this much. */
const TIME_TOLERANCE = 1e-3;

export interface Step {
  /** This is the item that plays at the step's start, with the time of that start. */
  place: Place;
  sampleCount: number;
  sampleRate: number;
  channels: readonly ChannelMeter[];
}

/** A fault of the sound starts at a place. Its words are final only once it has ended. */
export interface SoundFault {
  code: FindingCode;
  place: Place;
  detail: string;
}

const endOf = ({ place, sampleCount, sampleRate }: Step): number => place.time + sampleCount / sampleRate;
const lasting = (from: Place, to: number): string => `for ${(to - from.time).toFixed(1)} s`;

export class SilenceFinder {
  readonly #onFault: (fault: SoundFault) => void;
  #start: Place | undefined;
  #fault: SoundFault | undefined;
  #hasSounded = false;

  /** `onFault` is told as soon as a silence is long enough. */
  constructor(onFault: (fault: SoundFault) => void) {
    this.#onFault = onFault;
  }

  add(step: Step): void {
    if (step.channels.some(({ energy }) => energy >= SILENT_POWER * step.sampleCount)) {
      this.#hasSounded = true;
      this.#start = this.#fault = undefined;
      return;
    }
    this.#start ??= step.place;
    const isLong = endOf(step) - this.#start.time > MIN_SILENCE - TIME_TOLERANCE;
    if (isLong && !this.#fault) this.#raise(this.#start, `for ${MIN_SILENCE} s so far`);
    if (this.#fault) this.#fault.detail = lasting(this.#start, endOf(step));
  }

  /** A stream that has no sound at all is silent however short it is. */
  finish(): void {
    if (this.#hasSounded || !this.#start) return;
    if (this.#fault) this.#fault.detail = 'throughout';
    else this.#raise(this.#start, 'throughout');
  }

  #raise(place: Place, detail: string): void {
    this.#fault = { code: 'silence', place, detail };
    this.#onFault(this.#fault);
  }
}

export class ClippingFinder {
  readonly #onFault: (fault: SoundFault) => void;
  /** These are the steps of the last second, with the clipped samples of each channel. */
  readonly #recent: { place: Place; end: number; counts: number[] }[] = [];
  #current: { fault: SoundFault; speakers: Set<string>; end: number } | undefined;

  constructor(onFault: (fault: SoundFault) => void) {
    this.#onFault = onFault;
  }

  add(step: Step): void {
    const recent = this.#recent;
    const counts = step.channels.map(({ clippedSamples }) => clippedSamples);
    if (recent.push({ place: step.place, end: endOf(step), counts }) > STEPS_PER_SECOND) recent.shift();
    const sumOf = (channel: number): number => recent.reduce((sum, own) => sum + (own.counts[channel] ?? 0), 0);
    const clipped = step.channels.filter((_, channel) => sumOf(channel) >= CLIPPED_SHARE * step.sampleRate);
    if (clipped.length === 0) return;
    const steps = recent.filter((own) => own.counts.some((samples) => samples > 0));
    const [{ place }, { end }] = [steps[0]!, steps.at(-1)!];
    // Clipping that comes again within a second is one stretch.
    const isNew = !this.#current || place.time > this.#current.end + 1;
    if (isNew) this.#current = { fault: { code: 'clipping', place, detail: '' }, speakers: new Set(), end };
    const current = this.#current!;
    for (const { speaker } of clipped) current.speakers.add(speaker);
    current.end = end;
    current.fault.detail = `${lasting(current.fault.place, end)}, in ${list([...current.speakers], 'and')}`;
    if (isNew) this.#onFault(current.fault);
  }
}
