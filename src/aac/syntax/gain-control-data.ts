// This file reads the gain control tool of the SSR profile.
import { AAC_SSR } from '../config.js';
import type { IcsInfo } from './coded-channel.js';
import type { Walk } from './walk.js';

/** Each window sequence lists the width of `aloccode` in each part of the window. */
const LOCATION_WIDTHS: readonly (readonly number[])[] = [[5], [4, 2], [2, 2, 2, 2, 2, 2, 2, 2], [4, 5]];

export function gainControlData({ bits, config, block }: Walk, info: IcsInfo): void {
  if (config.objectType !== AAC_SSR) bits.fail('gain_control_data_present is set outside the SSR profile');
  block.usesProfileTools = true;
  bits.open('gain_control_data');
  for (let band = bits.field('max_band', 2); band > 0; band--) {
    for (const width of LOCATION_WIDTHS[info.windowSequence] ?? []) {
      for (let adjustment = bits.field('adjust_num', 3); adjustment > 0; adjustment--) {
        bits.field('alevcode', 4);
        bits.field('aloccode', width);
      }
    }
  }
  bits.close();
}
