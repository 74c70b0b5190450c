// This file tries bytes as an access unit, and reads the traits that tell a true unit from one that walks by chance.

import type { Block } from '../../aac/block.js';
import type { AudioConfig } from '../../aac/config.js';
import type { QuirkKind } from '../../aac/quirk.js';
import { type ChannelElement, channelElementsOf } from '../../aac/silence.js';
import { isKnownExtension } from '../../aac/syntax/fill-element.js';
import { rawDataBlock } from '../../aac/syntax/raw-data-block.js';
import { BitReader, OVERRUN } from '../../bits/bit-reader.js';
import { bitsAt } from '../../bits/bytes.js';
import { FieldTree, leavesOf } from '../../bits/field-tree.js';

export interface Unit {
  bytes: Uint8Array;
  block: Block;
  /** The pattern spells the channel elements with their tags, in order, as in "SCE0 CPE0". */
  pattern: string;
}

/** An oddity is something that a walk gets past, and that few encoders write. */
export type Oddity = 'alignment-bits' | 'PCE' | 'CCE' | 'DSE' | QuirkKind;

/** These traits show only in the syntax tree, which is too slow to build for every unit. */
export interface Traits {
  /** No encoder writes a section of no bands, or a fill of a reserved type. */
  isWellFormed: boolean;
  hasPulses: boolean;
  gains: number[];
  maxSfb: number;
}

/** A block has at most this many bytes for each channel. */
const MAX_CHANNEL_BYTES = 768;
/** Fill and data elements may come on top of the audio. */
const SLACK_BYTES = 1024;
/** A shorter unit says too little to be told from chance. */
const MIN_TELLING_BYTES = 16;
/** FFmpeg and FAAC put a fill with their name before the audio, and it opens with this byte. */
export const NAME_FILL_BYTE = 0xde;

export function maxUnitBytes(channels: number): number {
  return channels * MAX_CHANNEL_BYTES + SLACK_BYTES;
}

/** Returns the unit that the bytes open with, if they walk to END with no fault. */
export function unitIn(bytes: Uint8Array, config: AudioConfig): Unit | undefined {
  const block = rawDataBlock(new BitReader(bytes), config);
  if (block.fault) return undefined;
  return { bytes: bytes.subarray(0, block.end >>> 3), block, pattern: patternOf(channelElementsOf(bytes, block)) };
}

/** Says whether the bytes break no rule, but end before their syntax does. */
export function endsInsideUnit(bytes: Uint8Array, config: AudioConfig): boolean {
  return rawDataBlock(new BitReader(bytes), config).fault?.message === OVERRUN;
}

function patternOf(elements: readonly ChannelElement[]): string {
  return elements.map(({ name, tag }) => `${name}${tag}`).join(' ');
}

export function odditiesOf({ bytes, block }: Unit): Oddity[] {
  const oddities = block.elements.flatMap(({ name }): Oddity[] =>
    name === 'PCE' || name === 'CCE' || name === 'DSE' ? [name] : [],
  );
  // The pattern judges the elements.
  for (const { kind } of block.quirks ?? []) if (kind !== 'elements') oddities.push(kind);
  const end = block.elements.at(-1)?.end ?? block.end;
  return bitsAt(bytes, end, block.end - end) === 0 ? oddities : [...oddities, 'alignment-bits'];
}

/** Says whether the unit has so much coded spectrum that its walk is evidence by itself. */
export function isTelling({ block }: Unit): boolean {
  const audio = block.elements.filter(({ name }) => name !== 'FIL' && name !== 'DSE');
  return block.hasSpectrum && audio.reduce((bits, { start, end }) => bits + end - start, 0) >= 8 * MIN_TELLING_BYTES;
}

export function traitsOf({ bytes }: Unit, config: AudioConfig): Traits {
  const tree = new FieldTree({ opensBands: false });
  rawDataBlock(new BitReader(bytes, tree), config);
  const fields = leavesOf(tree.nodes);
  const valuesOf = (wanted: string): number[] =>
    fields.filter(({ name }) => name === wanted).map(({ value = 0 }) => value);
  const hasEmptySection = fields.some(({ name }, at) => name === 'sect_cb' && fields[at + 1]?.value === 0);
  return {
    isWellFormed: !hasEmptySection && valuesOf('extension_type').every(isKnownExtension),
    hasPulses: valuesOf('pulse_data_present').includes(1),
    gains: valuesOf('global_gain'),
    maxSfb: valuesOf('max_sfb')[0] ?? 0,
  };
}
