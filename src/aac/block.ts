// What a walk learns about one raw_data_block. Positions count bits from the first bit of the frame.

import type { Fault } from '../bits/bit-reader.js';
import type { ProgramConfig } from './program.js';
import type { SbrHeaders, SbrPayload } from './sbr/state.js';

/** By `id_syn_ele`. */
export const ELEMENT_NAMES = ['SCE', 'CPE', 'CCE', 'LFE', 'DSE', 'PCE', 'FIL', 'END'] as const;

export type ElementName = (typeof ELEMENT_NAMES)[number];

export interface Element {
  name: ElementName;
  /** The first bit after the element's id. */
  start: number;
  end: number;
  /** In a CPE, where the second channel stream starts; otherwise 0. */
  secondChannel: number;
}

export interface Block {
  start: number;
  /** After END and its alignment, or where the walk stopped. */
  end: number;
  elements: Element[];
  channels: number;
  /** Some channel has spectral data. A silent block walks at every rate, so it is evidence of little. */
  hasSpectrum: boolean;
  /** Prediction, LTP or gain control occurs, which LC does not have. */
  usesProfileTools: boolean;
  /** Undefined if there is none. */
  sbr: SbrPayload[] | undefined;
  /** Those in force after this block. */
  sbrHeaders: SbrHeaders;
  /** The version string of the encoder. */
  encoder: string | undefined;
  program: ProgramConfig | undefined;
  fault: Fault | undefined;
}
