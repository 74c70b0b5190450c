// What a walk learns from SBR data, and what it must carry from block to block. All of it is plain and never changed.
import type { Fault } from '../../bits/bit-reader.js';

/** What an sbr_header settles for the payloads after it. */
export interface SbrHeader {
  /** The fields that steer the walk, in one number. */
  key: number;
  coreRate: number;
  isPair: boolean;
  ampRes: number;
  highBands: number;
  lowBands: number;
  noiseBands: number;
  /** Where SBR takes over from the core, in Hz. */
  crossover: number;
}

/** The header in force for each channel element, by the number of channels up to and with it. */
export type SbrHeaders = readonly (SbrHeader | null | undefined)[];

export interface SbrPayload {
  /** `bits` are covered, from the end of the stored value on. */
  crc: { bit: number; bits: number; stored: number; computed: number } | undefined;
  /** Undefined if no header has come yet, or the payload is not to be trusted. */
  header: SbrHeader | undefined;
  hasPs: boolean;
  fault: Fault | undefined;
}

export const NO_SBR_HEADERS: SbrHeaders = [];
