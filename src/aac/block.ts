// These types hold what a walk learns about one raw_data_block. A walk parses the syntax without decoding audio.
// Positions count bits from the first bit of the frame.

import type { Fault } from '../bits/bit-reader.js';
import type { ProgramConfig } from './program.js';
import type { Quirk } from './quirk.js';
import type { SbrHeaders, SbrPayload } from './sbr/state.js';

/** The element names are indexed by `id_syn_ele`. */
export const ELEMENT_NAMES = ['SCE', 'CPE', 'CCE', 'LFE', 'DSE', 'PCE', 'FIL', 'END'] as const;

/** The standard's syntax names are indexed by `id_syn_ele`. */
export const ELEMENT_SYNTAX_NAMES: readonly string[] = [
  'single_channel_element',
  'channel_pair_element',
  'coupling_channel_element',
  'lfe_channel_element',
  'data_stream_element',
  'program_config_element',
  'fill_element',
  'end',
];

export type ElementName = (typeof ELEMENT_NAMES)[number];

export function isChannelElement(name: ElementName): boolean {
  return name === 'SCE' || name === 'CPE' || name === 'LFE';
}

/** Returns how many channel streams an element holds. */
export function channelStreamsOf(name: ElementName): number {
  if (name === 'CPE') return 2;
  return name === 'CCE' || isChannelElement(name) ? 1 : 0;
}

export interface Element {
  name: ElementName;
  /** The element starts at the first bit after its id, if the syntax has ids. */
  start: number;
  end: number;
  /** In a CPE, the second channel stream starts at this bit. In other elements it is 0. */
  secondChannel: number;
}

export interface Block {
  start: number;
  /** The block ends after END and its alignment, or where the walk stopped. */
  end: number;
  /** In ER AAC LC, LD and ELD the audio ends here. Extension payloads and padding take the rest of the unit. */
  audioEnd: number | undefined;
  elements: Element[];
  channels: number;
  /**
   * This is true if some channel has spectral data. A silent block parses at every rate, so it is evidence of little.
   */
  hasSpectrum: boolean;
  /** This is true if the block uses prediction, LTP or gain control, which LC does not have. */
  usesProfileTools: boolean;
  /** The list of SBR payloads is undefined if the block has none. */
  sbr: SbrPayload[] | undefined;
  /** These SBR headers are in force after this block. */
  sbrHeaders: SbrHeaders;
  /** This is the version string that the encoder left in a fill element. */
  encoder: string | undefined;
  /** The dynamic range data states this level for the programme, in dBFS. */
  referenceLevel: number | undefined;
  program: ProgramConfig | undefined;
  /** The walk goes on after these broken rules. The list is undefined if there are none. */
  quirks: Quirk[] | undefined;
  fault: Fault | undefined;
}
