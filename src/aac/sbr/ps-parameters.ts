// This file reads the parameters of parametric stereo: the level differences, coherences and phases of two channels.
import { BitReader } from '../../bits/bit-reader.js';
import { bitsAt } from '../../bits/bytes.js';
import type { Codebook } from '../../bits/huffman.js';
import { PS_CODEBOOKS } from '../tables/ps-codebooks.js';
import { DIRECTIONS, decoderOf, differenceNodes, readDifferences } from './differences.js';
import type { CodedVector, PsData, PsHeader, PsParameters } from './values.js';

export interface PsCoding {
  parameter: 'iid' | 'icc';
  bands: number;
  min: number;
  max: number;
  time: Codebook;
  frequency: Codebook;
}

/** The modes 0 to 2 have this many bands, and so do the modes 3 to 5. */
export const PS_BANDS = [10, 20, 34];
const PHASE_BANDS = [5, 11, 17];
const SIZE_ESCAPE = 15;
const EXTENSION_ID_PHASES = 0;
const EXTENSION_IDS = ['phase differences', 'reserved', 'reserved', 'reserved'];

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

/** Reads the parameters and the extension after them. If `found` is given, their values are added to it. */
export function psParameters(bits: BitReader, header: PsHeader, envelopes: number, found?: PsParameters): void {
  for (const { parameter, bands, time, frequency } of psCodings(header)) {
    for (let left = envelopes; left > 0; left--) {
      const inTime = bits.flag(`${parameter}_dt`, DIRECTIONS);
      const [book, start] = [inTime ? time : frequency, bits.position];
      if (found || bits.tree) {
        const differences = readDifferences(bits, book, bands);
        found?.vectors.push({ parameter, inTime, differences });
        bits.group(`${parameter}_data`, start, differenceNodes(bits, book, start), bits.tree && differences.join(' '));
      } else decoderOf(book).skip(bits, bands);
    }
  }
  if (header.hasExtension)
    psExtension(bits, envelopes, PHASE_BANDS[(header.lastIidMode ?? 0) % PHASE_BANDS.length] ?? 0, found);
  const isPadded = bits.remaining < 8 || bitsAt(bits.bytes, bits.position, 8) === 0;
  if (!isPadded) bits.fail(`it ends ${bits.remaining} bits before its extension does`, bits.position);
}

function psExtension(bits: BitReader, envelopes: number, bands: number, found?: PsParameters): void {
  const size = escapedSize(bits, 'ps_extension_size', 'esc_count');
  if (size === 0) return;
  const area = bits.fork(8 * size);
  if (area.field('ps_extension_id', 2, EXTENSION_IDS) === EXTENSION_ID_PHASES) {
    const hasPhases = area.flag('enable_ipdopd');
    if (found) found.hasPhases = hasPhases;
    for (let left = hasPhases ? envelopes : 0; left > 0; left--) {
      phases(area, 'ipd', bands, found);
      phases(area, 'opd', bands, found);
    }
    area.field('reserved_ps', 1);
  }
  area.skip('ps_extension', area.remaining);
  bits.adopt(area);
}

/** A phase wraps around, so its differences count from 0. */
function phases(bits: BitReader, parameter: 'ipd' | 'opd', bands: number, found?: PsParameters): void {
  const inTime = bits.flag(`${parameter}_dt`, DIRECTIONS);
  const [book, start] = [PS_CODEBOOKS[`huff_${parameter}_${inTime ? 'dt' : 'df'}`], bits.position];
  if (found) found.vectors.push({ parameter, inTime, differences: readDifferences(bits, book, bands, 0) });
  else decoderOf(book).skip(bits, bands);
  bits.group(`${parameter}_data`, start, differenceNodes(bits, book, start, 0));
}

/** Reads a size in bytes, whose largest value says that a further byte is to be added. */
export function escapedSize(bits: BitReader, name: string, escapeName: string): number {
  const size = bits.field(name, 4);
  return size === SIZE_ESCAPE ? size + bits.field(escapeName, 8) : size;
}

/** Returns the vectors, or undefined if they do not fill their area under this header. */
export function psVectors(data: PsData, header: PsHeader): CodedVector[] | undefined {
  const [area, { vectors }] = readPsData(data, header);
  return area.fault || area.remaining >= 8 ? undefined : vectors;
}

/** Returns the parameters of data that the walk has passed under this header. */
export function psValues(data: PsData, header: PsHeader): PsParameters {
  return readPsData(data, header)[1];
}

function readPsData({ envelopes, bytes, bit, bits: size }: PsData, header: PsHeader): [BitReader, PsParameters] {
  const bits = new BitReader(bytes);
  bits.seek(bit);
  const [area, found]: [BitReader, PsParameters] = [bits.fork(size), { vectors: [] }];
  psParameters(area, header, envelopes, found);
  return [area, found];
}
