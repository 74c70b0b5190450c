// These functions read the SBR data of a single channel or a pair. Only a single channel can have parametric stereo.

import type { BitReader } from '../../bits/bit-reader.js';
import type { AudioConfig } from '../config.js';
import { bandFlags, flagsAt } from '../syntax/band-flags.js';
import { sbrDtdf, sbrEnvelope, sbrNoise } from './envelopes.js';
import { extendedData } from './extended-data.js';
import { sbrGrid } from './sbr-grid.js';
import type { PsPayload, SbrHeader } from './state.js';
import type { SbrValues } from './values.js';

const INVERSE_FILTERING = ['off', 'low', 'mid', 'strong'];
const COUPLING = ['left and right', 'level and balance'];

export function sbrSingleChannelElement(
  bits: BitReader,
  header: SbrHeader,
  config: AudioConfig,
  values?: SbrValues,
): PsPayload | undefined {
  bits.open('sbr_single_channel_element');
  if (bits.flag('bs_data_extra')) bits.field('bs_reserved', 4);
  const channel = sbrDtdf(bits, sbrGrid(bits, config), 0, false);
  values?.grids.push(channel.grid);
  sbrInvf(bits, header, values);
  sbrEnvelope(bits, header, channel, values);
  sbrNoise(bits, header, channel, values);
  sinusoids(bits, header, values);
  const ps = extendedData(bits, header, values);
  bits.close();
  return ps;
}

export function sbrChannelPairElement(
  bits: BitReader,
  header: SbrHeader,
  config: AudioConfig,
  values?: SbrValues,
): undefined {
  bits.open('sbr_channel_pair_element');
  if (bits.flag('bs_data_extra')) bits.field('bs_reserved', 8);
  const isCoupled = bits.flag('bs_coupling', COUPLING);
  if (values) values.isCoupled = isCoupled;
  const firstGrid = sbrGrid(bits, config);
  const secondGrid = isCoupled ? firstGrid : sbrGrid(bits, config);
  values?.grids.push(firstGrid, secondGrid);
  const first = sbrDtdf(bits, firstGrid, 0, false);
  const second = sbrDtdf(bits, secondGrid, 1, isCoupled);
  sbrInvf(bits, header, values);
  if (isCoupled) {
    sbrEnvelope(bits, header, first, values);
    sbrNoise(bits, header, first, values);
    sbrEnvelope(bits, header, second, values);
  } else {
    sbrInvf(bits, header, values);
    sbrEnvelope(bits, header, first, values);
    sbrEnvelope(bits, header, second, values);
    sbrNoise(bits, header, first, values);
  }
  sbrNoise(bits, header, second, values);
  sinusoids(bits, header, values);
  sinusoids(bits, header, values);
  extendedData(bits, header, values);
  bits.close();
}

function sbrInvf(bits: BitReader, { noiseBands }: SbrHeader, values?: SbrValues): void {
  bits.open('sbr_invf');
  for (let band = 0; band < noiseBands; band++) {
    const mode = bits.field('bs_invf_mode', 2, INVERSE_FILTERING);
    values?.inverseFiltering.push(mode);
  }
  bits.close();
}

function sinusoids(bits: BitReader, { highBands }: SbrHeader, values?: SbrValues): void {
  const hasFlags = bits.flag('bs_add_harmonic_flag');
  const start = bits.position;
  if (hasFlags) bandFlags(bits, 'bs_add_harmonic', highBands);
  values?.sinusoids.push(hasFlags ? flagsAt(bits, start, highBands) : undefined);
}
