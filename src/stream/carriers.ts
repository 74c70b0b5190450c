import type { Format } from './items.js';
import type { WrapperName } from './wrappers/wrapper.js';

/** The outermost structure of an input, which is what a player must know to open it. */
export type Carrier = Format | 'mpeg-ts';

export const CARRIERS: Readonly<Record<Carrier, { name: string; extension: string }>> = {
  adts: { name: 'ADTS', extension: '.aac' },
  loas: { name: 'LOAS', extension: '.loas' },
  adif: { name: 'ADIF', extension: '.adif' },
  raw: { name: 'raw blocks', extension: '.raw' },
  dabplus: { name: 'DAB+', extension: '.dabp' },
  mp4: { name: 'MP4', extension: '.m4a' },
  'mpeg-ts': { name: 'MPEG-TS', extension: '.ts' },
};

export function carrierOf({ format, wrappers }: { format: Format; wrappers: readonly WrapperName[] }): Carrier {
  return wrappers.includes('mpeg-ts') ? 'mpeg-ts' : format;
}

export function isContainer(carrier: Carrier): boolean {
  return carrier === 'mp4' || carrier === 'mpeg-ts';
}
