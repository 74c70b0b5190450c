// These types hold the values of an SBR payload as they are coded. A walk gathers them only on request.

/** Parametric stereo has a level difference, a coherence, a phase difference and an overall phase. */
export type PsParameter = 'iid' | 'icc' | 'ipd' | 'opd';
export type Parameter = `${'envelope' | 'noise'} ${0 | 1}` | PsParameter;

/** A vector gives one parameter for each band, for one stretch of time. */
export interface CodedVector {
  parameter: Parameter;
  /** Each difference is from the same band of the vector before. Otherwise it is from the band below, or from 0. */
  inTime: boolean;
  /** An envelope counts in steps of 3 dB, and not of 1.5 dB. */
  isCoarse?: boolean;
  differences: number[];
}

/** A grid says how one channel's frame is divided in time. */
export interface Grid extends Division {
  envelopes: number;
  noiseFloors: number;
  /** Bit e is set if envelope e has the high frequency resolution. */
  highResolution: number;
  /** A FIXFIX frame of one envelope has its own `bs_amp_res`, whatever the header says. Outside ELD it is always 0. */
  ampRes: number | undefined;
}

export interface Division {
  /** Envelope e has the time slots from border e to just below border e + 1. */
  borders: readonly number[];
  /** A second noise floor starts with this envelope. */
  noiseSplit: number;
  /** This envelope starts with a transient. It is -1 if none does, and may be the first of the next frame. */
  transient: number;
}

/** A mode is undefined where its parameter is not sent. */
export interface PsHeader {
  iidMode: number | undefined;
  iccMode: number | undefined;
  hasExtension: boolean;
  /** The phases take their bands from this mode, even while no level differences are sent. */
  lastIidMode?: number | undefined;
}

/** The parameters lie in `bits` bits of `bytes`, and can be read only under a header, which may have come earlier. */
export interface PsData {
  header: PsHeader | undefined;
  envelopes: number;
  /** Each envelope ends with this column. The list is empty if the envelopes divide the frame evenly. */
  borders: number[];
  bytes: Uint8Array;
  bit: number;
  bits: number;
}

export interface PsParameters {
  vectors: CodedVector[];
  /** This is `enable_ipdopd`, if the data has that flag. */
  hasPhases?: boolean;
}

export interface SbrValues {
  /** This is the index of the payload's header in `SbrHeaders`. */
  slot: number;
  isCoupled: boolean;
  vectors: CodedVector[];
  /** This has a mode for each noise band, and then those of a second channel that is not coupled. */
  inverseFiltering: number[];
  /** These two have an entry for each channel. A channel that adds sinusoids has a flag for each band. */
  grids: Grid[];
  sinusoids: (readonly boolean[] | undefined)[];
  ps?: PsData;
}

export function emptySbrValues(slot: number): SbrValues {
  return { slot, isCoupled: false, vectors: [], inverseFiltering: [], grids: [], sinusoids: [] };
}
