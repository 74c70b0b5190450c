// These types hold what a walk learns from SBR data and carries from block to block. All of it is plain, immutable
// data.
import type { Fault } from '../../bits/bit-reader.js';
import type { SbrBands } from './frequency-bands.js';
import type { PsHeader, SbrValues } from './values.js';

/** An sbr_header settles these values for the payloads after it. */
export interface SbrHeader extends SbrBands {
  /** The key packs all fields into one number, so that a repeated header is quickly recognised. */
  key: number;
  /** This packs only the fields that give the bands. A decoder starts afresh when it changes. */
  bandKey: number;
  coreRate: number;
  isPair: boolean;
  ampRes: number;
  limiterBands: number;
  limiterGains: number;
  interpolFreq: number;
  smoothingMode: number;
  /** SBR takes over from the core at this frequency, in Hz. */
  crossover: number;
  /** This PS header is in force for the same element. It outlasts a change of the other values. */
  ps?: PsHeader | undefined;
}

export interface PsPayload {
  /** This header is in force after the payload. */
  header: PsHeader | undefined;
  fault: Fault | undefined;
}

/** Each channel element has a header in force. Its index is the number of channels up to and including that element. */
export type SbrHeaders = readonly (SbrHeader | null | undefined)[];

export interface SbrPayload {
  /** The CRC is stored at `bit`, and covers the `bits` bits that follow it. */
  crc: { bit: number; bits: number; stored: number; computed: number } | undefined;
  /** The header is undefined if none has come yet, or if the payload is not to be trusted. */
  header: SbrHeader | undefined;
  hasPs: boolean;
  /** The values are there if the walk gathers values, and the payload was read under a header. */
  values: SbrValues | undefined;
  fault: Fault | undefined;
}

export const NO_SBR_HEADERS: SbrHeaders = [];
