import type { BitReader } from '../../bits/bit-reader.js';
import { PROFILE_NAMES, sampleRateName } from '../names.js';
import type { ProgramConfig, ProgramElement } from '../program.js';
import { opaqueBytes } from './opaque-bytes.js';

/** `origin` is where alignment counts from: the first bit of the block, AudioSpecificConfig or ADIF header. */
export function programConfigElement(bits: BitReader, origin: number): ProgramConfig {
  const program = programLayout(bits);
  bits.align(origin);
  opaqueBytes(bits, 'comment_field_data', bits.field('comment_field_bytes', 8));
  return program;
}

/** Reads the part of a PCE that comes before its alignment bits. */
export function programLayout(bits: BitReader): ProgramConfig {
  bits.field('element_instance_tag', 4);
  const profile = bits.field('object_type', 2, PROFILE_NAMES);
  const samplingFrequencyIndex = bits.field('sampling_frequency_index', 4, sampleRateName);
  const frontCount = bits.field('num_front_channel_elements', 4);
  const sideCount = bits.field('num_side_channel_elements', 4);
  const backCount = bits.field('num_back_channel_elements', 4);
  const lfeCount = bits.field('num_lfe_channel_elements', 2);
  const assocDataCount = bits.field('num_assoc_data_elements', 3);
  const couplingCount = bits.field('num_valid_cc_elements', 4);
  if (bits.flag('mono_mixdown_present')) bits.field('mono_mixdown_element_number', 4);
  if (bits.flag('stereo_mixdown_present')) bits.field('stereo_mixdown_element_number', 4);
  if (bits.flag('matrix_mixdown_idx_present')) {
    bits.field('matrix_mixdown_idx', 2);
    bits.field('pseudo_surround_enable', 1);
  }
  const front = repeat(frontCount, () => channelElement(bits, 'front_element_is_cpe', 'front_element_tag_select'));
  const side = repeat(sideCount, () => channelElement(bits, 'side_element_is_cpe', 'side_element_tag_select'));
  const back = repeat(backCount, () => channelElement(bits, 'back_element_is_cpe', 'back_element_tag_select'));
  const lfe = repeat(lfeCount, () => bits.field('lfe_element_tag_select', 4));
  const assocData = repeat(assocDataCount, () => bits.field('assoc_data_element_tag_select', 4));
  const coupling = repeat(
    couplingCount,
    () => (bits.field('cc_element_is_ind_sw', 1) << 4) | bits.field('valid_cc_element_tag_select', 4),
  );
  return { profile, samplingFrequencyIndex, front, side, back, lfe, assocData, coupling };
}

function channelElement(bits: BitReader, kindField: string, tagField: string): ProgramElement {
  return { isCpe: bits.flag(kindField), tag: bits.field(tagField, 4) };
}

function repeat<T>(times: number, read: () => T): T[] {
  const values: T[] = [];
  while (values.length < times) values.push(read());
  return values;
}
