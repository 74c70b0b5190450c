import type { BitReader } from '../../bits/bit-reader.js';
import { sbrBands } from './frequency-bands.js';
import type { SbrHeader } from './state.js';

export const AMP_RESOLUTIONS = ['1.5 dB steps', '3 dB steps'];
const FREQUENCY_SCALES = ['linear', '12 bands an octave', '10 bands an octave', '8 bands an octave'];

const packed = (fields: readonly number[]): number => fields.reduce((all, value) => 16 * all + value);

/** Returns `current` itself if the header repeats it, as most do. */
export function sbrHeader(
  bits: BitReader,
  coreRate: number,
  isPair: boolean,
  current: SbrHeader | undefined,
): SbrHeader | undefined {
  const start = bits.position;
  bits.open('sbr_header');
  const ampRes = bits.field('bs_amp_res', 1, AMP_RESOLUTIONS);
  const startFreq = bits.field('bs_start_freq', 4);
  const stopFreq = bits.field('bs_stop_freq', 4);
  const xoverBand = bits.field('bs_xover_band', 3);
  bits.field('bs_reserved', 2);
  const extra1 = bits.flag('bs_header_extra_1');
  const extra2 = bits.flag('bs_header_extra_2');
  // A group that is left out returns to its defaults, not to its earlier values.
  const freqScale = extra1 ? bits.field('bs_freq_scale', 2, FREQUENCY_SCALES) : 2;
  const alterScale = extra1 ? bits.field('bs_alter_scale', 1) : 1;
  const noiseBands = extra1 ? bits.field('bs_noise_bands', 2) : 2;
  const limiterBands = extra2 ? bits.field('bs_limiter_bands', 2) : 2;
  const limiterGains = extra2 ? bits.field('bs_limiter_gains', 2) : 2;
  const interpolFreq = extra2 ? bits.field('bs_interpol_freq', 1) : 1;
  const smoothingMode = extra2 ? bits.field('bs_smoothing_mode', 1) : 1;
  const bandKey = packed([startFreq, stopFreq, xoverBand, freqScale, alterScale, noiseBands]);
  const key = packed([bandKey, ampRes, limiterBands, limiterGains, interpolFreq, smoothingMode]);
  let header = current;
  if (key !== current?.key) {
    const bands = sbrBands({ startFreq, stopFreq, xoverBand, freqScale, alterScale, noiseBands }, 2 * coreRate);
    if (!bands) bits.fail('the SBR header names no valid bands at this rate', start);
    header = bands && {
      key,
      bandKey,
      coreRate,
      isPair,
      ampRes,
      limiterBands,
      limiterGains,
      interpolFreq,
      smoothingMode,
      ...bands,
      crossover: Math.round((bands.kx * coreRate) / 64),
      ps: current?.ps,
    };
  }
  bits.close(bits.tree && header && `SBR from ${header.crossover} Hz, in ${header.highBands} bands`);
  return header;
}
