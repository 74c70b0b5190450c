import type { BitReader } from '../../bits/bit-reader.js';
import { AAC_LTP, AAC_MAIN, ER_AAC_ELD, ER_AAC_LD } from '../config.js';
import { addQuirk } from '../quirk.js';
import { lowDelayEdges } from '../tables/low-delay.js';
import type { IcsInfo } from './coded-channel.js';
import { ltpData, predictorData } from './prediction.js';
import type { Walk } from './walk.js';

export const WINDOW_SEQUENCES = ['only long', 'long start', 'eight short', 'long stop'];
const WINDOW_SHAPES = ['sine', 'Kaiser-Bessel derived'];
const LD_WINDOW_SHAPES = ['sine', 'low overlap'];
export const ONLY_LONG_SEQUENCE = 0;
export const LONG_START_SEQUENCE = 1;
export const EIGHT_SHORT_SEQUENCE = 2;
export const LONG_STOP_SEQUENCE = 3;
const ONE_GROUP: readonly number[] = [1];

export function icsInfo(walk: Walk, commonWindow: boolean): IcsInfo {
  const { bits, config } = walk;
  if (config.objectType === ER_AAC_ELD) return eldIcsInfo(walk);
  const isLd = config.objectType === ER_AAC_LD;
  bits.open('ics_info');
  if (bits.flag('ics_reserved_bit'))
    addQuirk(walk.block, { kind: 'reserved-bit', message: 'ics_reserved_bit is set', bit: bits.position - 1 });
  const windowSequence = bits.field('window_sequence', 2, WINDOW_SEQUENCES);
  if (isLd && windowSequence !== ONLY_LONG_SEQUENCE)
    bits.fail(`window_sequence is ${windowSequence}, but LD has only long windows`);
  const windowShape = bits.field('window_shape', 1, isLd ? LD_WINDOW_SHAPES : WINDOW_SHAPES);

  const short = windowSequence === EIGHT_SHORT_SEQUENCE;
  const edges = isLd ? lowDelayEdges(config.samplingFrequencyIndex, config.samplesPerBlock) : edgesOf(walk, short);
  const maxSfb = maxSfbWithin(bits, edges, short);

  const groups = short ? windowGroups(bits.field('scale_factor_grouping', 7, describeGrouping)) : ONE_GROUP;
  const isPredicted = !short && bits.flag('predictor_data_present');
  const info: IcsInfo = {
    windowSequence,
    windowShape,
    short,
    maxSfb,
    isPredicted,
    prediction: undefined,
    ltp: undefined,
    groups,
    edges,
  };
  if (isPredicted) prediction(walk, info, commonWindow);
  bits.close();
  return info;
}

/** ELD has one long window of one shape, so all that is left to say is `max_sfb`. */
function eldIcsInfo({ bits, config }: Walk): IcsInfo {
  const edges = lowDelayEdges(config.samplingFrequencyIndex, config.samplesPerBlock);
  bits.open('ics_info');
  const maxSfb = maxSfbWithin(bits, edges, false);
  bits.close();
  return {
    windowSequence: ONLY_LONG_SEQUENCE,
    windowShape: 0,
    short: false,
    maxSfb,
    isPredicted: false,
    prediction: undefined,
    ltp: undefined,
    groups: ONE_GROUP,
    edges,
  };
}

function edgesOf({ bands, config }: Walk, short: boolean): readonly number[] {
  if (config.samplesPerBlock === 1024) return short ? bands.short128 : bands.long1024;
  return short ? bands.short120 : bands.long960;
}

function maxSfbWithin(bits: BitReader, edges: readonly number[], short: boolean): number {
  const maxSfb = bits.field('max_sfb', short ? 4 : 6);
  if (maxSfb >= edges.length) bits.fail(`max_sfb is ${maxSfb}, but this rate has ${edges.length - 1} bands`);
  return maxSfb;
}

/** Window 0 opens a group; for each later window, a 1 joins the current group and a 0 opens another. */
function windowGroups(grouping: number): number[] {
  const groups: number[] = [];
  let windows = 1;
  for (let mask = 0x40; mask > 0; mask >>= 1) {
    if (grouping & mask) windows++;
    else {
      groups.push(windows);
      windows = 1;
    }
  }
  groups.push(windows);
  return groups;
}

function describeGrouping(grouping: number): string {
  return `windows grouped ${windowGroups(grouping).join('+')}`;
}

function prediction(walk: Walk, info: IcsInfo, commonWindow: boolean): void {
  const { maxSfb } = info;
  const { bits, bands, config, block } = walk;
  if (config.objectType === AAC_MAIN) {
    block.usesProfileTools = true;
    info.prediction = predictorData(walk, Math.min(maxSfb, bands.predictionMaxBand));
  } else if (config.objectType === AAC_LTP) {
    block.usesProfileTools = true;
    info.ltp = [ltpData(walk, maxSfb), commonWindow ? ltpData(walk, maxSfb) : undefined];
  } else if (config.objectType === ER_AAC_LD) {
    block.usesProfileTools = true;
    if (!commonWindow) info.ltp = [ltpData(walk, maxSfb)];
  } else {
    bits.fail('predictor_data_present is set, but only the Main and LTP profiles predict');
  }
}
