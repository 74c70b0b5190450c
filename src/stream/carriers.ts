import type { Format } from './items.js';

/** The outermost structure of an input, which is what a player must know to open it. */
export type Carrier = Format;

export const CARRIERS: Readonly<Record<Carrier, { name: string; extension: string }>> = {
  adts: { name: 'ADTS', extension: '.aac' },
  dabplus: { name: 'DAB+', extension: '.dabp' },
};
