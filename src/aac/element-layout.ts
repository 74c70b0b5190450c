// This file finds the layout that a block's channel elements call for, where no header or PCE can be relied on.
import { elementSpeakers } from './channels.js';
import type { AudioConfig } from './config.js';
import type { ProgramConfig } from './program.js';
import type { ChannelElement } from './silence.js';

/** `channelConfiguration` has four bits in an AudioSpecificConfig. */
const CONFIGURATIONS = Array.from({ length: 15 }, (_, at) => at + 1);

/** Returns the first channel configuration that consists of these elements, or 0 if none does. */
export function configurationOf(elements: readonly ChannelElement[]): number {
  const names = elements.map(({ name }) => name).join();
  const nameOf = (speakers: readonly string[]): string => {
    if (speakers[0] === 'LFE') return 'LFE';
    return speakers.length === 2 ? 'CPE' : 'SCE';
  };
  return CONFIGURATIONS.find((value) => elementSpeakers(value).map(nameOf).join() === names) ?? 0;
}

/** Returns a PCE for these elements. One goes to the front unless a standard layout has it at the side or the back. */
export function programFor(elements: readonly ChannelElement[], config: AudioConfig): ProgramConfig {
  const program: ProgramConfig = {
    profile: config.objectType - 1,
    samplingFrequencyIndex: config.samplingFrequencyIndex,
    front: [],
    side: [],
    back: [],
    lfe: [],
    assocData: [],
    coupling: [],
  };
  const speakers = elementSpeakers(config.channelConfiguration || configurationOf(elements));
  for (const [at, { name, tag }] of elements.entries()) {
    const place = (['side', 'back'] as const).find((word) => speakers[at]?.[0]?.includes(word)) ?? 'front';
    if (name === 'LFE') program.lfe.push(tag);
    else program[place].push({ isCpe: name === 'CPE', tag });
  }
  return program;
}

/** Says whether the PCE lists just these elements, in whatever order. */
export function listsElements({ front, side, back, lfe }: ProgramConfig, elements: readonly ChannelElement[]): boolean {
  const listed = [
    ...[...front, ...side, ...back].map(({ isCpe, tag }) => `${isCpe ? 'CPE' : 'SCE'} ${tag}`),
    ...lfe.map((tag) => `LFE ${tag}`),
  ];
  return listed.length === elements.length && elements.every(({ name, tag }) => listed.includes(`${name} ${tag}`));
}
