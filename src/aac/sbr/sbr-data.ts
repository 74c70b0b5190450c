// These functions read the SBR data of a single channel or a pair. Each says whether the data holds parametric stereo.

import type { BitReader } from '../../bits/bit-reader.js';
import { bandFlags } from '../syntax/band-flags.js';
import { sbrDtdf, sbrEnvelope, sbrNoise } from './envelopes.js';
import { extendedData } from './extended-data.js';
import { sbrGrid } from './sbr-grid.js';
import type { SbrHeader } from './state.js';

const INVERSE_FILTERING = ['off', 'low', 'mid', 'strong'];
const COUPLING = ['left and right', 'level and balance'];

export function sbrSingleChannelElement(bits: BitReader, header: SbrHeader, timeSlots: number): boolean {
  bits.open('sbr_single_channel_element');
  if (bits.flag('bs_data_extra')) bits.field('bs_reserved', 4);
  const channel = sbrDtdf(bits, sbrGrid(bits, timeSlots), false);
  sbrInvf(bits, header);
  sbrEnvelope(bits, header, channel);
  sbrNoise(bits, header, channel);
  sinusoids(bits, header);
  const hasPs = extendedData(bits);
  bits.close();
  return hasPs;
}

export function sbrChannelPairElement(bits: BitReader, header: SbrHeader, timeSlots: number): boolean {
  bits.open('sbr_channel_pair_element');
  if (bits.flag('bs_data_extra')) bits.field('bs_reserved', 8);
  const isCoupled = bits.flag('bs_coupling', COUPLING);
  const firstGrid = sbrGrid(bits, timeSlots);
  const secondGrid = isCoupled ? firstGrid : sbrGrid(bits, timeSlots);
  const first = sbrDtdf(bits, firstGrid, false);
  const second = sbrDtdf(bits, secondGrid, isCoupled);
  sbrInvf(bits, header);
  if (isCoupled) {
    sbrEnvelope(bits, header, first);
    sbrNoise(bits, header, first);
    sbrEnvelope(bits, header, second);
  } else {
    sbrInvf(bits, header);
    sbrEnvelope(bits, header, first);
    sbrEnvelope(bits, header, second);
    sbrNoise(bits, header, first);
  }
  sbrNoise(bits, header, second);
  sinusoids(bits, header);
  sinusoids(bits, header);
  extendedData(bits);
  bits.close();
  return false;
}

function sbrInvf(bits: BitReader, { noiseBands }: SbrHeader): void {
  bits.open('sbr_invf');
  for (let band = 0; band < noiseBands; band++) bits.field('bs_invf_mode', 2, INVERSE_FILTERING);
  bits.close();
}

function sinusoids(bits: BitReader, { highBands }: SbrHeader): void {
  if (bits.flag('bs_add_harmonic_flag')) bandFlags(bits, 'bs_add_harmonic', highBands);
}
