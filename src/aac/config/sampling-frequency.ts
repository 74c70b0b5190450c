import type { BitReader } from '../../bits/bit-reader.js';
import { SAMPLE_RATES } from '../config.js';
import { sampleRateName } from '../names.js';

export const RATE_ESCAPE = 15;

const rateName = (index: number): string => (index === RATE_ESCAPE ? 'escape' : sampleRateName(index));
const hertz = (rate: number): string => `${rate} Hz`;

/** Reads a rate, which is an index or, after an escape, a number of Hz. */
export function samplingFrequency(bits: BitReader, name: string): number {
  const index = bits.field(`${name}Index`, 4, rateName);
  const rate = index === RATE_ESCAPE ? bits.field(name, 24, hertz) : (SAMPLE_RATES[index] ?? 0);
  if (rate === 0) bits.fail(`${name}Index ${index} stands for no rate`);
  return rate;
}
