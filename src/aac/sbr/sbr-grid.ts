import type { BitReader } from '../../bits/bit-reader.js';
import { type AudioConfig, ER_AAC_ELD } from '../config.js';
import { TRANSIENT_BORDERS } from '../tables/low-delay.js';
import { AMP_RESOLUTIONS } from './sbr-header.js';
import type { Division, Grid } from './values.js';

const FRAME_CLASSES = ['FIXFIX', 'FIXVAR', 'VARFIX', 'VARVAR'];
const LOW_DELAY_CLASSES = ['FIXFIX', 'LD_TRAN'];
const RESOLUTIONS = ['low', 'high'];
const FIXFIX = 0;
const FIXVAR = 1;
const VARFIX = 2;
const MAX_ENVELOPES = 5;
const SLOT_SAMPLES = 64;
const LOW_DELAY_SLOT_SAMPLES = 32;
/** In ELD, a transient before this time slot has no envelope before it. */
const EARLY_TRANSIENT = 2;

const envelopeCount = (value: number): string => `${1 << value} in the frame`;

export function sbrGrid(bits: BitReader, { objectType, samplesPerBlock }: AudioConfig): Grid {
  if (objectType === ER_AAC_ELD) return sbrLdGrid(bits, samplesPerBlock);
  bits.open('sbr_grid');
  const frameClass = bits.field('bs_frame_class', 2, FRAME_CLASSES);
  let grid: Grid;
  if (frameClass === FIXFIX) {
    const envelopes = 1 << bits.field('bs_num_env', 2, envelopeCount);
    if (envelopes > MAX_ENVELOPES) bits.fail('an SBR frame has 8 envelopes');
    grid = evenGrid(bits, envelopes, samplesPerBlock / SLOT_SAMPLES, envelopes === 1 ? 0 : undefined);
  } else {
    const division = variableDivision(bits, frameClass, samplesPerBlock / SLOT_SAMPLES);
    grid = gridOf(division, resolutions(bits, division, frameClass === FIXVAR));
  }
  bits.close();
  return grid;
}

function sbrLdGrid(bits: BitReader, samplesPerBlock: number): Grid {
  bits.open('sbr_ld_grid');
  let grid: Grid;
  if (bits.field('bs_frame_class', 1, LOW_DELAY_CLASSES) === FIXFIX) {
    const envelopes = 1 << bits.field('bs_num_env', 2, envelopeCount);
    const ampRes = envelopes === 1 ? bits.field('bs_amp_res', 1, AMP_RESOLUTIONS) : undefined;
    grid = evenGrid(bits, envelopes, samplesPerBlock / LOW_DELAY_SLOT_SAMPLES, ampRes);
  } else {
    const position = bits.field('bs_transient_position', 4);
    const borders = TRANSIENT_BORDERS[samplesPerBlock]?.[position];
    if (!borders) bits.fail('bs_transient_position lies past the last time slot');
    const division = { borders: borders ?? [0], noiseSplit: 1, transient: position < EARLY_TRANSIENT ? 0 : 1 };
    grid = gridOf(division, resolutions(bits, division));
  }
  bits.close();
  return grid;
}

function gridOf({ borders, noiseSplit, transient }: Division, highResolution: number, ampRes?: number): Grid {
  const envelopes = borders.length - 1;
  return { borders, noiseSplit, transient, envelopes, noiseFloors: envelopes > 1 ? 2 : 1, highResolution, ampRes };
}

/** Reads the one resolution that all envelopes of a FIXFIX frame have. */
function evenGrid(bits: BitReader, envelopes: number, timeSlots: number, ampRes: number | undefined): Grid {
  const borders: number[] = [];
  while (borders.length < envelopes) borders.push(borders.length * Math.round(timeSlots / envelopes));
  borders.push(timeSlots);
  const division = { borders, noiseSplit: envelopes >> 1, transient: -1 };
  return gridOf(division, 0 - bits.field('bs_freq_res', 1, RESOLUTIONS), ampRes);
}

function resolutions(bits: BitReader, { borders }: Division, isLastFirst = false): number {
  const last = borders.length - 2;
  let highResolution = 0;
  for (let index = 0; index <= last; index++)
    highResolution |= bits.field('bs_freq_res', 1, RESOLUTIONS) << (isLastFirst ? last - index : index);
  return highResolution;
}

function variableDivision(bits: BitReader, frameClass: number, timeSlots: number): Division {
  const [hasLead, hasTrail] = [frameClass !== FIXVAR, frameClass !== VARFIX];
  let first = hasLead ? bits.field('bs_var_bord_0', 2) : 0;
  let last = timeSlots + (hasTrail ? bits.field('bs_var_bord_1', 2) : 0);
  const leading = hasLead ? bits.field('bs_num_rel_0', 2) : 0;
  const trailing = hasTrail ? bits.field('bs_num_rel_1', 2) : 0;
  const envelopes = leading + trailing + 1;
  if (envelopes > MAX_ENVELOPES) bits.fail(`an SBR frame has ${envelopes} envelopes`);
  const borders = new Array<number>(envelopes + 1).fill(first, 0, 1).fill(last, 1);
  for (let at = 1; at <= leading; at++) borders[at] = first += 2 * bits.field('bs_rel_bord_0', 2) + 2;
  for (let at = envelopes - 1; at > leading; at--) borders[at] = last -= 2 * bits.field('bs_rel_bord_1', 2) + 2;
  if (first >= last) bits.fail('the borders of the SBR envelopes do not rise');
  const pointer = bits.field('bs_pointer', 32 - Math.clz32(envelopes));
  if (pointer > envelopes) bits.fail('bs_pointer points past the last envelope');
  if (hasTrail)
    return {
      borders,
      noiseSplit: envelopes - Math.max(pointer - 1, 1),
      transient: pointer ? envelopes + 1 - pointer : -1,
    };
  if (pointer > 1) return { borders, noiseSplit: pointer - 1, transient: pointer - 1 };
  return { borders, noiseSplit: pointer === 0 ? 1 : envelopes - 1, transient: -1 };
}
