// This file reads the extension area at the end of SBR data, which carries parametric stereo.
import type { BitReader } from '../../bits/bit-reader.js';
import { escapedSize, PS_BANDS, psParameters } from './ps-parameters.js';
import type { PsPayload, SbrHeader } from './state.js';
import type { PsHeader, SbrValues } from './values.js';

export const EXTENSION_ID_PS = 2;
const EXTENSION_IDS = ['reserved', 'reserved', 'parametric stereo', 'reserved'];
const IID_MODES = ['coarse', 'fine'].flatMap((steps) => PS_BANDS.map((bands) => `${bands} bands, ${steps} steps`));
const ICC_MODES = ['A', 'B'].flatMap((mixing) => PS_BANDS.map((bands) => `${bands} bands, mixing ${mixing}`));
const FRAME_CLASSES = ['fixed borders', 'variable borders'];
/** The number of envelopes is indexed by `frame_class` and `num_env_idx`. */
const ENVELOPES = [
  [0, 1, 2, 4],
  [1, 2, 3, 4],
];

/** Reads the extension area, and returns its parametric stereo. A fault in that does not cost the SBR data. */
export function extendedData(bits: BitReader, { isPair, ps }: SbrHeader, values?: SbrValues): PsPayload | undefined {
  const size = bits.flag('bs_extended_data') ? escapedSize(bits, 'bs_extension_size', 'bs_esc_count') : 0;
  if (size === 0) return undefined;
  const area = bits.fork(8 * size);
  const hasPs = area.field('bs_extension_id', 2, EXTENSION_IDS) === EXTENSION_ID_PS && !isPair;
  const header = hasPs ? psData(area, ps, values) : undefined;
  area.skip('sbr_extension', area.remaining);
  const { fault } = area;
  if (!hasPs) return undefined;
  // The fault may be that of a PS header that was lost. So the one in force is given up, and the fault shows only once.
  return fault
    ? { header: undefined, fault: { ...fault, message: `in parametric stereo, ${fault.message}` } }
    : { header, fault };
}

/** Returns the PS header that is in force afterwards, which is `current` itself unless the data changes it. */
function psData(bits: BitReader, current: PsHeader | undefined, values?: SbrValues): PsHeader | undefined {
  bits.open('ps_data');
  const own = bits.flag('enable_ps_header') ? psHeader(bits, current) : undefined;
  const header = own ?? current;
  const frameClass = bits.field('frame_class', 1, FRAME_CLASSES);
  const envelopes = ENVELOPES[frameClass]?.[bits.field('num_env_idx', 2)] ?? 0;
  const borders: number[] = [];
  while (borders.length < frameClass * envelopes) borders.push(bits.field('border_position', 5));
  if (values && !bits.fault)
    values.ps = { header: own, envelopes, borders, bytes: bits.bytes, bit: bits.position, bits: bits.remaining };
  if (header) {
    bits.open('ps_parameters');
    psParameters(bits, header, envelopes);
    bits.skip('sbr_extension', bits.remaining, 'fill up to the end of the extension');
    bits.close();
  } else bits.skip('ps_parameters', bits.remaining, 'not read: no PS header has come yet');
  bits.close();
  return header;
}

function psHeader(bits: BitReader, current: PsHeader | undefined): PsHeader {
  const iidMode = bits.flag('enable_iid') ? modeField(bits, 'iid_mode', IID_MODES) : undefined;
  const iccMode = bits.flag('enable_icc') ? modeField(bits, 'icc_mode', ICC_MODES) : undefined;
  const hasExtension = bits.flag('enable_ext');
  const isRepeated =
    current?.hasExtension === hasExtension && current.iidMode === iidMode && current.iccMode === iccMode;
  return isRepeated ? current : { iidMode, iccMode, hasExtension, lastIidMode: iidMode ?? current?.lastIidMode };
}

function modeField(bits: BitReader, name: string, modes: readonly string[]): number {
  const mode = bits.field(name, 3, modes);
  if (mode >= modes.length) bits.fail(`${name} is ${mode}, a reserved value`);
  return mode;
}
