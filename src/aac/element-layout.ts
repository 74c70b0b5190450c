// This file holds a block's channel elements against their layout, and finds the layout that they call for.
import { type Block, type ElementName, isChannelElement } from './block.js';
import { elementSpeakers } from './channels.js';
import type { AudioConfig } from './config.js';
import type { ProgramConfig } from './program.js';
import { addQuirk } from './quirk.js';
import type { ChannelElement } from './silence.js';

/** `channelConfiguration` has four bits in an AudioSpecificConfig. */
const CONFIGURATIONS = Array.from({ length: 15 }, (_, at) => at + 1);
/** The names of each configuration's channel elements are indexed by `channelConfiguration`. */
const LAYOUT_ELEMENTS = [0, ...CONFIGURATIONS].map((value) => elementSpeakers(value).map(elementFor));
const SBR_ELEMENTS = [0, ...CONFIGURATIONS].map(sbrElementsOf);

/** An SCE or a CPE can have SBR data. Its slot is its index in `SbrHeaders`. */
export interface SbrElement {
  slot: number;
  isPair: boolean;
}

/** Returns the channel elements of a configuration, in coded order. */
export function layoutElements(channelConfiguration: number): readonly ElementName[] {
  return LAYOUT_ELEMENTS[channelConfiguration] ?? [];
}

export function sbrElements(channelConfiguration: number): readonly SbrElement[] {
  return SBR_ELEMENTS[channelConfiguration] ?? [];
}

function sbrElementsOf(channelConfiguration: number): SbrElement[] {
  let slot = 0;
  return elementSpeakers(channelConfiguration).flatMap((speakers) => {
    slot += speakers.length;
    const name = elementFor(speakers);
    return name === 'LFE' ? [] : { slot, isPair: name === 'CPE' };
  });
}

/** Returns the first channel configuration that consists of these elements, or 0 if none does. */
export function configurationOf(elements: readonly ChannelElement[]): number {
  const names = elements.map(({ name }) => name).join();
  return CONFIGURATIONS.find((value) => LAYOUT_ELEMENTS[value]?.join() === names) ?? 0;
}

/** Gives a block a quirk if its channel elements are not those of its layout. A PCE leaves their order free. */
export function checkLayout(
  block: Block,
  { channelConfiguration, program }: Pick<AudioConfig, 'channelConfiguration' | 'program'>,
): void {
  const layoutProgram = channelConfiguration === 0 ? (block.program ?? program) : undefined;
  const wanted = layoutProgram ? programElements(layoutProgram) : LAYOUT_ELEMENTS[channelConfiguration];
  if (!wanted?.length || hasInOrder(block, wanted)) return;
  const found = block.elements.map(({ name }) => name).filter(isChannelElement);
  if (layoutProgram && found.toSorted().join() === wanted.toSorted().join()) return;
  const message = `the block holds ${found.join(' ')}, where the layout has ${wanted.join(' ')}`;
  addQuirk(block, { kind: 'elements', message, bit: block.start });
}

function hasInOrder({ elements }: Block, wanted: readonly ElementName[]): boolean {
  let at = 0;
  for (const { name } of elements) if (isChannelElement(name) && name !== wanted[at++]) return false;
  return at === wanted.length;
}

function programElements({ front, side, back, lfe }: ProgramConfig): ElementName[] {
  const placed = [...front, ...side, ...back].map(({ isCpe }): ElementName => (isCpe ? 'CPE' : 'SCE'));
  return [...placed, ...lfe.map((): ElementName => 'LFE')];
}

export function elementFor(speakers: readonly string[]): ElementName {
  if (speakers[0] === 'LFE') return 'LFE';
  return speakers.length === 2 ? 'CPE' : 'SCE';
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
