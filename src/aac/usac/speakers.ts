import type { BitReader } from '../../bits/bit-reader.js';
import { pair, speakersOf, speakerWords } from '../channels.js';
import { escapedValue } from './escaped-value.js';

/** USAC gives these layouts to indexes that AAC reserves. */
const OWN_LAYOUTS: Readonly<Record<number, string[]>> = {
  8: ['mono-1', 'mono-2'],
  9: [...pair('front'), 'back-center'],
  10: [...pair('front'), ...pair('back')],
};

/** The speakers are indexed by `bsOutputChannelPos`. */
const POSITIONS: readonly string[] = [
  pair('front'),
  'front-center',
  'LFE',
  pair('surround'),
  pair('front-inner'),
  pair('back'),
  'back-center',
  pair('surround-direct'),
  pair('side'),
  pair('front-wide'),
  pair('top-front'),
  'top-front-center',
  pair('top-back'),
  'top-back-center',
  pair('top-side'),
  'top-center',
  'LFE',
  pair('bottom-front'),
  'bottom-front-center',
  pair('top-surround'),
].flat();

/** Decoders take no more, and the limit keeps a false count from filling the tree. */
const MAX_CHANNELS = 64;

const layoutOf = (index: number): string[] => OWN_LAYOUTS[index] ?? speakersOf(index);
const layoutName = (index: number): string => (index ? speakerWords(layoutOf(index)) : 'a list follows');

/** Reads `channelConfigurationIndex`, and the UsacChannelConfig if there is one. A reserved index names no speakers. */
export function outputSpeakers(bits: BitReader): string[] {
  const index = bits.field('channelConfigurationIndex', 5, layoutName);
  if (index !== 0) return layoutOf(index);
  bits.open('UsacChannelConfig');
  const length = escapedValue(bits, 'numOutChannels', [5, 8, 16]);
  if (length > MAX_CHANNELS) bits.fail(`numOutChannels is over ${MAX_CHANNELS}`);
  const speakers: string[] = [];
  while (speakers.length < length && !bits.fault)
    speakers.push(POSITIONS[bits.field('bsOutputChannelPos', 5, POSITIONS)] as string);
  bits.close();
  return speakers;
}
