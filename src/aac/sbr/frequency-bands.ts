// This file derives the band counts that an SBR header implies. Every later field's length depends on them.
import { SBR_RANGES } from '../tables/sbr-ranges.js';

export interface BandFields {
  startFreq: number;
  stopFreq: number;
  xoverBand: number;
  freqScale: number;
  alterScale: number;
  noiseBands: number;
}

export interface SbrBands {
  highBands: number;
  lowBands: number;
  noiseBands: number;
  /** This is the first QMF subband that SBR fills. */
  kx: number;
  /** The master table has these edges, from k0 to k2. SBR fills its bands from kx on. */
  masterEdges: readonly number[];
}

const SUBBANDS = 64;
const MAX_NOISE_BANDS = 5;
/** A range whose stop is over this many times its start is divided into two regions. */
const TWO_REGIONS = 2.2449;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const ascending = (a: number, b: number): number => a - b;

/** Returns the band counts, or undefined if the header is invalid at this rate. */
export function sbrBands(fields: BandFields, sbrRate: number): SbrBands | undefined {
  const range = SBR_RANGES[sbrRate];
  const k0 = range?.starts[fields.startFreq];
  if (!range || !k0) return undefined;
  // A `bs_stop_freq` of 14 or 15 is not in the table, and stands for two or three times k0.
  const k2 = Math.min(SUBBANDS, range.stops[fields.stopFreq] ?? (fields.stopFreq - 12) * k0);
  if (k2 <= k0 || k2 - k0 > range.maxSpan) return undefined;
  const widths = fields.freqScale ? logarithmicWidths(k0, k2, fields) : linearWidths(k2 - k0, fields.alterScale);
  if (fields.xoverBand >= widths.length || widths.some((width) => width <= 0)) return undefined;
  const kx = k0 + sum(widths.slice(0, fields.xoverBand));
  const highBands = widths.length - fields.xoverBand;
  const noiseBands = Math.max(1, Math.round(fields.noiseBands * Math.log2(k2 / kx)));
  if (kx > SUBBANDS / 2 || noiseBands > MAX_NOISE_BANDS) return undefined;
  const masterEdges = [k0];
  for (const width of widths) masterEdges.push((masterEdges.at(-1) ?? 0) + width);
  return { highBands, lowBands: Math.ceil(highBands / 2), noiseBands, kx, masterEdges };
}

function linearWidths(span: number, alterScale: number): number[] {
  const length = 2 * Math.floor(alterScale ? (span + 2) / 4 : span / 2);
  const spare = span - length * (1 + alterScale);
  return Array.from(
    { length },
    (_, band) => 1 + alterScale + (band < -spare ? -1 : spare > 0 && band === length - 1 ? 1 : 0),
  );
}

function logarithmicWidths(k0: number, k2: number, { freqScale, alterScale }: BandFields): number[] {
  const bandsPerHalfOctave = 7 - freqScale;
  const k1 = k2 / k0 > TWO_REGIONS ? 2 * k0 : k2;
  const lower = regionWidths(k0, k1, bandsPerHalfOctave);
  if (k1 === k2) return lower;
  const upper = regionWidths(k1, k2, bandsPerHalfOctave / (alterScale ? 1.3 : 1));
  const [first, last] = [upper[0], upper.at(-1)];
  if (first === undefined || last === undefined || lower.length === 0) return [];
  // The upper region should not begin with a narrower band than the lower one ends with.
  const change = Math.max(0, Math.min((lower.at(-1) ?? 0) - first, (last - first) >>> 1));
  return [
    ...lower,
    ...upper
      .with(0, first + change)
      .with(-1, last - change)
      .sort(ascending),
  ];
}

function regionWidths(from: number, to: number, density: number): number[] {
  const length = 2 * Math.round(density * Math.log2(to / from));
  const edge = (band: number): number => Math.round(from * (to / from) ** (band / length));
  return Array.from({ length }, (_, band) => edge(band + 1) - edge(band)).sort(ascending);
}
