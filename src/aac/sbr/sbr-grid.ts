import type { BitReader } from '../../bits/bit-reader.js';
import { type AudioConfig, ER_AAC_ELD } from '../config.js';
import { TRANSIENT_BORDERS } from '../tables/low-delay.js';
import { AMP_RESOLUTIONS } from './sbr-header.js';

/** A grid says how one channel's frame is divided in time. */
export interface Grid {
  envelopes: number;
  noiseFloors: number;
  /** Bit e is set if envelope e has the high frequency resolution. */
  highResolution: number;
  /** A FIXFIX frame of one envelope has its own `bs_amp_res`, whatever the header says. Outside ELD it is always 0. */
  ampRes: number | undefined;
}

const FRAME_CLASSES = ['FIXFIX', 'FIXVAR', 'VARFIX', 'VARVAR'];
const LOW_DELAY_CLASSES = ['FIXFIX', 'LD_TRAN'];
const RESOLUTIONS = ['low', 'high'];
const FIXFIX = 0;
const FIXVAR = 1;
const VARFIX = 2;
const MAX_ENVELOPES = 5;
const SLOT_SAMPLES = 64;

const envelopeCount = (value: number): string => `${1 << value} in the frame`;

export function sbrGrid(bits: BitReader, { objectType, samplesPerBlock }: AudioConfig): Grid {
  if (objectType === ER_AAC_ELD) return sbrLdGrid(bits, samplesPerBlock);
  bits.open('sbr_grid');
  const frameClass = bits.field('bs_frame_class', 2, FRAME_CLASSES);
  let envelopes: number;
  let highResolution = 0;
  if (frameClass === FIXFIX) {
    envelopes = 1 << bits.field('bs_num_env', 2, envelopeCount);
    if (envelopes > MAX_ENVELOPES) bits.fail('an SBR frame has 8 envelopes');
    highResolution = -bits.field('bs_freq_res', 1, RESOLUTIONS);
  } else {
    envelopes = variableBorders(bits, frameClass, samplesPerBlock / SLOT_SAMPLES);
    for (let index = 0; index < envelopes; index++) {
      highResolution |=
        bits.field('bs_freq_res', 1, RESOLUTIONS) << (frameClass === FIXVAR ? envelopes - 1 - index : index);
    }
  }
  bits.close();
  return {
    envelopes,
    noiseFloors: envelopes > 1 ? 2 : 1,
    highResolution,
    ampRes: frameClass === FIXFIX && envelopes === 1 ? 0 : undefined,
  };
}

function sbrLdGrid(bits: BitReader, samplesPerBlock: number): Grid {
  bits.open('sbr_ld_grid');
  let envelopes: number;
  let highResolution = 0;
  let ampRes: number | undefined;
  if (bits.field('bs_frame_class', 1, LOW_DELAY_CLASSES) === FIXFIX) {
    envelopes = 1 << bits.field('bs_num_env', 2, envelopeCount);
    if (envelopes === 1) ampRes = bits.field('bs_amp_res', 1, AMP_RESOLUTIONS);
    highResolution = -bits.field('bs_freq_res', 1, RESOLUTIONS);
  } else {
    const borders = TRANSIENT_BORDERS[samplesPerBlock]?.[bits.field('bs_transient_position', 4)];
    if (!borders) bits.fail('bs_transient_position lies past the last time slot');
    envelopes = borders ? borders.length - 1 : 0;
    for (let index = 0; index < envelopes; index++)
      highResolution |= bits.field('bs_freq_res', 1, RESOLUTIONS) << index;
  }
  bits.close();
  return { envelopes, noiseFloors: envelopes > 1 ? 2 : 1, highResolution, ampRes };
}

/** Returns the number of envelopes. */
function variableBorders(bits: BitReader, frameClass: number, timeSlots: number): number {
  const [hasLead, hasTrail] = [frameClass !== FIXVAR, frameClass !== VARFIX];
  let first = hasLead ? bits.field('bs_var_bord_0', 2) : 0;
  let last = timeSlots + (hasTrail ? bits.field('bs_var_bord_1', 2) : 0);
  const leading = hasLead ? bits.field('bs_num_rel_0', 2) : 0;
  const trailing = hasTrail ? bits.field('bs_num_rel_1', 2) : 0;
  const envelopes = leading + trailing + 1;
  if (envelopes > MAX_ENVELOPES) bits.fail(`an SBR frame has ${envelopes} envelopes`);
  for (let left = leading; left > 0; left--) first += 2 * bits.field('bs_rel_bord_0', 2) + 2;
  for (let left = trailing; left > 0; left--) last -= 2 * bits.field('bs_rel_bord_1', 2) + 2;
  if (first >= last) bits.fail('the borders of the SBR envelopes do not rise');
  if (bits.field('bs_pointer', 32 - Math.clz32(envelopes)) > envelopes)
    bits.fail('bs_pointer points past the last envelope');
  return envelopes;
}
