import type { ElementName } from '../block.js';
import { channelCount, pair } from '../channels.js';
import { AAC_LC, type AudioConfig, plainConfig, SAMPLE_RATES } from '../config.js';
import { type DecoderFormat, decoderFormat } from '../decode/format.js';
import { elementFor, programFor } from '../element-layout.js';
import type { ChannelElement } from '../silence.js';

// This file finds the config and the elements for the speakers of an input, whose channels are in WAV's order.

export const MAX_ENCODED_CHANNELS = 8;

export interface PlacedElement extends ChannelElement {
  /** The element codes the input's channels of these numbers. */
  inputs: number[];
}

export interface EncoderLayout {
  config: AudioConfig;
  elements: PlacedElement[];
  /** A decoder gives the input's channels to these speakers. */
  speakers: string[];
}

/** An input that names no speakers gets those of this configuration, by its number of channels. */
const USUAL_CONFIGURATIONS = [0, 1, 2, 3, 4, 5, 6, 11, 7];
/** Every framing can name these configurations. Any other layout is given by a PCE. */
const PLAIN_CONFIGURATIONS = [1, 2, 3, 4, 5, 6, 7];
/** These are the elements that a PCE can place, in coded order. */
const PLACES = [
  ['front', ['front-center']],
  ['front', pair('front-inner')],
  ['front', pair('front')],
  ['side', pair('side')],
  ['back', pair('back')],
  ['back', ['back-center']],
  ['lfe', ['LFE']],
] as const;

export function usualSpeakers(channels: number): string[] {
  return formatOf(plainConfig(AAC_LC, 0, USUAL_CONFIGURATIONS[channels] ?? 0), channels).speakers;
}

/** Returns undefined if AAC has no place for one of the speakers. The rate must be a standard one. */
export function layoutFor(given: readonly string[], sampleRate: number): EncoderLayout | undefined {
  const speakers = isUsual(given) ? usualSpeakers(given.length) : [...given];
  const places = PLACES.filter(([, names]) => names.every((name) => speakers.includes(name)));
  if (places.flatMap(([, names]) => names).length !== speakers.length) return undefined;

  const rateIndex = SAMPLE_RATES.indexOf(sampleRate);
  const program = programFor([], plainConfig(AAC_LC, rateIndex, 0));
  const counts = new Map<ElementName, number>();
  const elements = places.map(([place, names]): PlacedElement => {
    const name = elementFor(names);
    const tag = counts.get(name) ?? 0;
    counts.set(name, tag + 1);
    if (place === 'lfe') program.lfe.push(tag);
    else program[place].push({ isCpe: name === 'CPE', tag });
    return { name, tag, inputs: names.map((speaker) => speakers.indexOf(speaker)) };
  });
  const plain = PLAIN_CONFIGURATIONS.map((value) => plainConfig(AAC_LC, rateIndex, value)).find(
    (config) => formatOf(config, channelCount(config.channelConfiguration)).speakers.join() === speakers.join(),
  );
  const config = plain ?? { ...plainConfig(AAC_LC, rateIndex, 0), program };
  return { config: { ...config, sbr: false }, elements, speakers };
}

/** One or two channels are always mono or stereo. WAV has the surrounds of 5.1 at the side as often as at the back. */
function isUsual(speakers: readonly string[]): boolean {
  return speakers.length <= 2 || speakers.join().replaceAll('side', 'back') === usualSpeakers(speakers.length).join();
}

function formatOf(config: AudioConfig, coreChannels: number): DecoderFormat {
  return decoderFormat({ config, coreChannels, sbr: false, ps: false, program: undefined });
}
