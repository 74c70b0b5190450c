// This file reads frequency domain prediction (Main profile) and long term prediction (LTP profile and LD).
import type { BitReader } from '../../bits/bit-reader.js';
import { ER_AAC_LD } from '../config.js';
import { bandFlags } from './band-flags.js';
import type { Walk } from './walk.js';

const MAX_LTP_LONG_SFB = 40;
/** The predictors are reset in groups, which are numbered from 1. */
const RESET_GROUPS = 30;

export function predictorData(bits: BitReader, bands: number): void {
  if (bits.flag('predictor_reset')) {
    const group = bits.field('predictor_reset_group_number', 5);
    if (group === 0 || group > RESET_GROUPS) bits.fail(`predictor_reset_group_number is ${group}, a reserved value`);
  }
  bandFlags(bits, 'prediction_used', bands);
}

export function ltpData({ bits, config }: Walk, maxSfb: number): void {
  if (!bits.flag('ltp_data_present')) return;
  bits.open('ltp_data');
  if (config.objectType !== ER_AAC_LD) bits.field('ltp_lag', 11);
  else if (bits.flag('ltp_lag_update')) bits.field('ltp_lag', 10);
  bits.field('ltp_coef', 3);
  bandFlags(bits, 'ltp_long_used', Math.min(maxSfb, MAX_LTP_LONG_SFB));
  bits.close();
}
