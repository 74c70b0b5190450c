import type { BitReader } from '../../bits/bit-reader.js';
import type { Block } from '../block.js';

const SIGNS = ['boost', 'cut'];
const quarterDecibels = (value: number): string => `${value / 4} dB`;
const referenceLevel = (value: number): string => `${-value / 4} dBFS`;
const bandTop = (value: number): string => `up to line ${4 * (value + 1)}`;

export function dynamicRangeInfo(bits: BitReader, block: Block): void {
  bits.open('dynamic_range_info');
  if (bits.flag('pce_tag_present')) {
    bits.field('pce_instance_tag', 4);
    bits.field('drc_tag_reserved_bits', 4);
  }
  if (bits.flag('excluded_chns_present')) {
    do bits.field('exclude_mask', 7);
    while (bits.flag('additional_excluded_chns'));
  }
  let bands = 1;
  if (bits.flag('drc_bands_present')) {
    bands += bits.field('drc_band_incr', 4);
    bits.field('drc_interpolation_scheme', 4);
    for (let band = 0; band < bands; band++) bits.field('drc_band_top', 8, bandTop);
  }
  if (bits.flag('prog_ref_level_present')) {
    const level = bits.field('prog_ref_level', 7, referenceLevel);
    if (!bits.fault) block.referenceLevel = -level / 4;
    bits.field('prog_ref_level_reserved_bits', 1);
  }
  for (let band = 0; band < bands; band++) {
    bits.field('dyn_rng_sgn', 1, SIGNS);
    bits.field('dyn_rng_ctl', 7, quarterDecibels);
  }
  bits.close();
}
