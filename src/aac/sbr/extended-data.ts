// This file reads the extension area at the end of SBR data, which carries parametric stereo.
import type { BitReader } from '../../bits/bit-reader.js';
import type { PsHeader, SbrValues } from './values.js';

export const EXTENSION_ID_PS = 2;
const EXTENSION_IDS = ['reserved', 'reserved', 'parametric stereo', 'reserved'];
export const PS_BANDS = [10, 20, 34];
const IID_MODES = ['coarse', 'fine'].flatMap((steps) => PS_BANDS.map((bands) => `${bands} bands, ${steps} steps`));
const ICC_MODES = ['A', 'B'].flatMap((mixing) => PS_BANDS.map((bands) => `${bands} bands, mixing ${mixing}`));
const FRAME_CLASSES = ['fixed borders', 'variable borders'];
/** The number of envelopes is indexed by `frame_class` and `num_env_idx`. */
const ENVELOPES = [
  [0, 1, 2, 4],
  [1, 2, 3, 4],
];

/** Reads the extension area, and says whether it holds parametric stereo. */
export function extendedData(bits: BitReader, values?: SbrValues): boolean {
  if (!bits.flag('bs_extended_data')) return false;
  let size = bits.field('bs_extension_size', 4);
  if (size === 15) size += bits.field('bs_esc_count', 8);
  if (size === 0) return false;
  const area = bits.fork(8 * size);
  const hasPs = area.field('bs_extension_id', 2, EXTENSION_IDS) === EXTENSION_ID_PS;
  if (hasPs) psData(area, values);
  else area.skip('sbr_extension', area.remaining);
  return hasPs;
}

function psData(bits: BitReader, values?: SbrValues): void {
  bits.open('ps_data');
  const header = bits.flag('enable_ps_header') ? psHeader(bits) : undefined;
  const frameClass = bits.field('frame_class', 1, FRAME_CLASSES);
  const envelopes = ENVELOPES[frameClass]?.[bits.field('num_env_idx', 2)] ?? 0;
  for (let left = frameClass * envelopes; left > 0; left--) bits.field('border_position', 5);
  if (values) values.ps = { header, envelopes, bytes: bits.bytes, bit: bits.position, bits: bits.remaining };
  bits.skip('ps_parameters', bits.remaining);
  bits.close();
}

function psHeader(bits: BitReader): PsHeader {
  return {
    iidMode: bits.flag('enable_iid') ? bits.field('iid_mode', 3, IID_MODES) : undefined,
    iccMode: bits.flag('enable_icc') ? bits.field('icc_mode', 3, ICC_MODES) : undefined,
    hasExtension: bits.flag('enable_ext'),
  };
}
