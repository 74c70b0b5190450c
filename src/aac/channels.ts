// This file maps channel configurations and program config elements (PCEs) to speakers.
import { count } from '../text/words.js';

import type { ProgramConfig } from './program.js';

/** A channel element feeds one speaker if it is an SCE or LFE, and two if it is a CPE. */
type Speakers = readonly string[];

export const pair = (place: string): Speakers => [`${place}-left`, `${place}-right`];
const CENTER: Speakers = ['front-center'];
const BACK_CENTER: Speakers = ['back-center'];
const LFE: Speakers = ['LFE'];
const FRONT = pair('front');
const BACK = pair('back');

/** Each channel configuration lists its elements in coded order. */
const LAYOUTS: Readonly<Record<number, readonly Speakers[]>> = {
  1: [CENTER],
  2: [FRONT],
  3: [CENTER, FRONT],
  4: [CENTER, FRONT, BACK_CENTER],
  5: [CENTER, FRONT, BACK],
  6: [CENTER, FRONT, BACK, LFE],
  7: [CENTER, pair('front-inner'), FRONT, BACK, LFE],
  11: [CENTER, FRONT, pair('side'), BACK_CENTER, LFE],
  12: [CENTER, FRONT, pair('side'), BACK, LFE],
  13: [
    CENTER,
    pair('front-inner'),
    FRONT,
    pair('side'),
    BACK,
    BACK_CENTER,
    LFE,
    LFE,
    ['top-front-center'],
    pair('top-front'),
    pair('top-side'),
    ['top-center'],
    pair('top-back'),
    ['top-back-center'],
    ['bottom-front-center'],
    pair('bottom-front'),
  ],
  14: [CENTER, FRONT, BACK, LFE, pair('top-front')],
};

/** A PCE is only ever matched to these configurations, which run from mono to 5.1. */
const MONO_TO_5_1 = [1, 2, 3, 4, 5, 6];

const CHANNEL_COUNTS: readonly number[] = Array.from({ length: 16 }, (_, value) => speakersOf(value).length);

/**
 * Returns the speakers in coded order. Configuration 0, which leaves the layout to a PCE, and the reserved values have
 * none.
 */
export function speakersOf(channelConfiguration: number): string[] {
  return LAYOUTS[channelConfiguration]?.flat() ?? [];
}

/** Returns the speakers of each channel element, in coded order. */
export function elementSpeakers(channelConfiguration: number): readonly Speakers[] {
  return LAYOUTS[channelConfiguration] ?? [];
}

export function channelCount(channelConfiguration: number): number {
  return CHANNEL_COUNTS[channelConfiguration] ?? 0;
}

/** A decoder's input buffer has this many bits for each channel. */
export const BUFFER_BITS_PER_CHANNEL = 6144;

/** Counts the channels that a decoder's input buffer is sized for, which an LFE is not among. */
export function bufferedChannels(speakers: readonly string[]): number {
  return speakers.filter((speaker) => !LFE.includes(speaker)).length;
}

/** Returns the first configuration with this many channels, or 0 if there is none. */
export function configurationFor(channels: number): number {
  return Math.max(0, CHANNEL_COUNTS.indexOf(channels));
}

export function channelConfigurationName(channelConfiguration: number): string {
  return channelConfiguration === 0
    ? 'defined by a program config element (PCE)'
    : speakerWords(speakersOf(channelConfiguration));
}

/** Only a reserved layout has no speakers. */
export function speakerWords(speakers: readonly string[]): string {
  return speakers.length ? `${count(speakers.length, 'channel')}: ${speakers.join(', ')}` : 'reserved';
}

export function programSpeakers(program: ProgramConfig): string[] {
  const placed = (['front', 'side', 'back'] as const).flatMap((place) =>
    program[place].flatMap(({ isCpe }) => (isCpe ? pair(place) : [`${place}-center`])),
  );
  return [...placed, ...program.lfe.flatMap(() => LFE)];
}

/** Returns the configuration that has the same speakers as a PCE, or 0 if none has. */
export function standardConfiguration(program: ProgramConfig): number {
  const speakers = programSpeakers(program).join();
  if (program.coupling.length) return 0;
  return MONO_TO_5_1.find((value) => speakersOf(value).join() === speakers) ?? 0;
}
