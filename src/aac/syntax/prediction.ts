// This file reads frequency domain prediction (Main profile) and long term prediction (LTP profile and LD).
import { ER_AAC_LD } from '../config.js';
import { gatheredFlags } from './band-flags.js';
import type { Ltp, Prediction } from './coded-channel.js';
import type { Walk } from './walk.js';

const MAX_LTP_LONG_SFB = 40;
/** The predictors are reset in groups, which are numbered from 1. */
export const RESET_GROUPS = 30;

export function predictorData(walk: Walk, bands: number): Prediction | undefined {
  const { bits } = walk;
  let resetGroup = 0;
  if (bits.flag('predictor_reset')) {
    resetGroup = bits.field('predictor_reset_group_number', 5);
    if (resetGroup === 0 || resetGroup > RESET_GROUPS)
      bits.fail(`predictor_reset_group_number is ${resetGroup}, a reserved value`);
  }
  const used = gatheredFlags(walk, 'prediction_used', bands);
  return used && { resetGroup, used };
}

export function ltpData(walk: Walk, maxSfb: number): Ltp | undefined {
  const { bits, config } = walk;
  if (!bits.flag('ltp_data_present')) return undefined;
  bits.open('ltp_data');
  let lag: number | undefined;
  if (config.objectType !== ER_AAC_LD) lag = bits.field('ltp_lag', 11);
  else if (bits.flag('ltp_lag_update')) lag = bits.field('ltp_lag', 10);
  const coefficient = bits.field('ltp_coef', 3);
  const used = gatheredFlags(walk, 'ltp_long_used', Math.min(maxSfb, MAX_LTP_LONG_SFB));
  bits.close();
  return used && { lag, coefficient, used };
}
