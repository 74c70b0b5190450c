// Channel configurations, and the speakers that they and a PCE stand for.
import { count } from '../text/words.js';

import type { ProgramConfig } from './program.js';

/** The speakers of one channel element: one for an SCE or LFE, two for a CPE. */
type Speakers = readonly string[];

const pair = (place: string): Speakers => [`${place}-left`, `${place}-right`];
const CENTER: Speakers = ['front-center'];
const BACK_CENTER: Speakers = ['back-center'];
const LFE: Speakers = ['LFE'];
const FRONT = pair('front');
const BACK = pair('back');

/** The elements of each channel configuration, in coded order. */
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

const CHANNEL_COUNTS: readonly number[] = Array.from({ length: 16 }, (_, value) => speakersOf(value).length);

/** Empty for configuration 0, which leaves the layout to a PCE, and for the reserved values. */
export function speakersOf(channelConfiguration: number): string[] {
  return LAYOUTS[channelConfiguration]?.flat() ?? [];
}

export function channelCount(channelConfiguration: number): number {
  return CHANNEL_COUNTS[channelConfiguration] ?? 0;
}

/** The first configuration with this many channels, or 0 if there is none. */
export function configurationFor(channels: number): number {
  return Math.max(0, CHANNEL_COUNTS.indexOf(channels));
}

export function channelConfigurationName(channelConfiguration: number): string {
  const speakers = speakersOf(channelConfiguration);
  if (speakers.length) return `${count(speakers.length, 'channel')}: ${speakers.join(', ')}`;
  return channelConfiguration === 0 ? 'defined by a program config element (PCE)' : 'reserved';
}

export function programSpeakers(program: ProgramConfig): string[] {
  const placed = (['front', 'side', 'back'] as const).flatMap((place) =>
    program[place].flatMap(({ isCpe }) => (isCpe ? pair(place) : [`${place}-center`])),
  );
  return [...placed, ...program.lfe.flatMap(() => LFE)];
}

/** The configuration that has the same speakers as a PCE, or 0 if none has. */
export function standardConfiguration(program: ProgramConfig): number {
  const speakers = programSpeakers(program).join();
  return program.coupling.length ? 0 : ([1, 2, 3, 4, 5, 6].find((value) => speakersOf(value).join() === speakers) ?? 0);
}
