// This file reads the parameters of parametric stereo, which the walk steps over.
import { BitReader } from '../../bits/bit-reader.js';
import type { Codebook } from '../../bits/huffman.js';
import { PS_CODEBOOKS } from '../tables/ps-codebooks.js';
import { readDifferences } from './differences.js';
import { PS_BANDS } from './extended-data.js';
import type { CodedVector, PsData, PsHeader } from './values.js';

export interface PsCoding {
  parameter: 'iid' | 'icc';
  bands: number;
  min: number;
  max: number;
  time: Codebook;
  frequency: Codebook;
}

const ICC = { min: 0, max: 7, time: PS_CODEBOOKS.huff_icc_dt, frequency: PS_CODEBOOKS.huff_icc_df };
const COARSE_IID = { min: -7, max: 7, time: PS_CODEBOOKS.huff_iid_dt0, frequency: PS_CODEBOOKS.huff_iid_df0 };
const FINE_IID = { min: -15, max: 15, time: PS_CODEBOOKS.huff_iid_dt1, frequency: PS_CODEBOOKS.huff_iid_df1 };

/** Returns the coding of each parameter that the header enables, in coded order. */
export function psCodings({ iidMode, iccMode }: PsHeader): PsCoding[] {
  const bandsOf = (mode: number): number => PS_BANDS[mode % PS_BANDS.length] ?? 0;
  const codings: PsCoding[] = [];
  if (iidMode !== undefined)
    codings.push({ parameter: 'iid', bands: bandsOf(iidMode), ...(iidMode < PS_BANDS.length ? COARSE_IID : FINE_IID) });
  if (iccMode !== undefined) codings.push({ parameter: 'icc', bands: bandsOf(iccMode), ...ICC });
  return codings;
}

/** Returns the vectors, or undefined if they do not fill their area under this header. */
export function psVectors({ envelopes, bytes, bit, bits: size }: PsData, header: PsHeader): CodedVector[] | undefined {
  const bits = new BitReader(bytes);
  bits.seek(bit);
  const vectors = psCodings(header).flatMap(({ parameter, bands, time, frequency }) =>
    Array.from({ length: envelopes }, () => {
      const inTime = bits.flag(`${parameter}_dt`);
      return { parameter, inTime, differences: readDifferences(bits, inTime ? time : frequency, bands) };
    }),
  );
  const spare = bit + size - bits.position;
  return !bits.fault && spare >= 0 && (spare < 8 || header.hasExtension) ? vectors : undefined;
}
