// These types hold the values of a channel stream as they are coded. A walk gathers them only on request.

/** Every walk needs these values of an ics_info, and so has them without a request. */
export interface IcsInfo {
  windowSequence: number;
  windowShape: number;
  short: boolean;
  maxSfb: number;
  isPredicted: boolean;
  /** These two are there if the walk gathers values. A common window has the long term prediction of both channels. */
  prediction: Prediction | undefined;
  ltp: readonly (Ltp | undefined)[] | undefined;
  /** Each entry is the number of windows in one group. */
  groups: readonly number[];
  /** Band i of a window has the lines from edge i to just below edge i + 1. */
  edges: readonly number[];
}

/** This is the side information of the Main profile's predictors. */
export interface Prediction {
  /** The groups are numbered from 1, and 0 resets none. */
  resetGroup: number;
  used: readonly boolean[];
}

export interface Ltp {
  /** LD may leave the lag out, and then keeps the last. */
  lag: number | undefined;
  coefficient: number;
  used: readonly boolean[];
}

/** A coupling channel is added to the elements of this kind and tag. */
export interface CouplingTarget {
  isPair: boolean;
  tag: number;
  /** Each channel of the element takes the gain list of this number, or is left alone. */
  lists: readonly (number | undefined)[];
}

/** A list has one value for all bands, or a difference for each band whose codebook is not 0. */
export interface GainList {
  isCommon: boolean;
  values: readonly number[];
}

export interface Coupling {
  point: 'before-tns' | 'after-tns' | 'samples';
  targets: readonly CouplingTarget[];
  hasSigns: boolean;
  scale: number;
  lists: readonly GainList[];
}

/** Positions count from the frame's first bit. */
export interface BitRange {
  bit: number;
  bits: number;
}

/** A coded band is one scale factor band in one group of windows. */
export interface CodedBand {
  sfb: number;
  /** The group has `windows` windows, from `firstWindow` on. */
  firstWindow: number;
  windows: number;
  codebook: number;
  /** The band is the first of its section. */
  opensSection: boolean;
  /** In a noise band this is the energy, and in an intensity band the position. */
  scaleFactor: number;
  /** A range is undefined where the codebook needs no such bits. */
  scaleFactorBits: BitRange | undefined;
  spectralBits: BitRange | undefined;
}

/** A pulse adds its amplitude to the magnitude of one quantised line. */
export interface Pulse {
  line: number;
  amplitude: number;
}

export interface TnsFilter {
  window: number;
  /** The filter covers the bands from `bottom` to just below `top`. */
  bottom: number;
  top: number;
  isDownward: boolean;
  reflectionCoefficients: number[];
}

export interface CodedChannel {
  globalGain: number;
  /** The eight bits of `global_gain` start here. */
  globalGainBit: number;
  info: IcsInfo;
  /** The bands are in coded order: those below `max_sfb` of the first group, then of the next. */
  bands: CodedBand[];
  /** These are the quantised lines of one window after another, before the pulses are added. */
  quantised: Int16Array;
  pulses: Pulse[];
  tnsFilters: TnsFilter[];
  /** The second channel of a pair with mid/side coding has a flag for each of its bands. */
  msUsed: boolean[] | undefined;
  ltp: Ltp | undefined;
  /** Only a coupling channel has this. */
  coupling: Coupling | undefined;
}

/** Returns the number of lines in one window. */
export function windowLength({ edges }: IcsInfo): number {
  return edges[edges.length - 1] ?? 0;
}

/** Calls `visit` with the band's range of lines in each window of its group. */
export function forEachWindow(info: IcsInfo, band: CodedBand, visit: (from: number, to: number) => void): void {
  const length = windowLength(info);
  for (let window = band.firstWindow; window < band.firstWindow + band.windows; window++)
    visit(window * length + (info.edges[band.sfb] ?? 0), window * length + (info.edges[band.sfb + 1] ?? 0));
}

/** Names a band, or the bands from it to `lastSfb`, as in "windows 2-4, bands 0-5". */
export function bandWords({ short }: IcsInfo, { sfb, firstWindow, windows }: CodedBand, lastSfb = sfb): string {
  const span = (noun: string, from: number, to: number): string =>
    from === to ? `${noun} ${from}` : `${noun}s ${from}-${to}`;
  return `${short ? `${span('window', firstWindow, firstWindow + windows - 1)}, ` : ''}${span('band', sfb, lastSfb)}`;
}
