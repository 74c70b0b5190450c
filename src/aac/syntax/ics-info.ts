import { AAC_LTP, AAC_MAIN } from '../config.js';
import { addQuirk } from '../quirk.js';
import type { IcsInfo } from './coded-channel.js';
import { ltpData, predictorData } from './prediction.js';
import type { Walk } from './walk.js';

export const WINDOW_SEQUENCES = ['only long', 'long start', 'eight short', 'long stop'];
const WINDOW_SHAPES = ['sine', 'Kaiser-Bessel derived'];
const EIGHT_SHORT_SEQUENCE = 2;
const ONE_GROUP: readonly number[] = [1];

export function icsInfo(walk: Walk, commonWindow: boolean): IcsInfo {
  const { bits, bands, config } = walk;
  bits.open('ics_info');
  if (bits.flag('ics_reserved_bit'))
    addQuirk(walk.block, { kind: 'reserved-bit', message: 'ics_reserved_bit is set', bit: bits.position - 1 });
  const windowSequence = bits.field('window_sequence', 2, WINDOW_SEQUENCES);
  const windowShape = bits.field('window_shape', 1, WINDOW_SHAPES);

  const short = windowSequence === EIGHT_SHORT_SEQUENCE;
  const is1024 = config.samplesPerBlock === 1024;
  const edges = short ? (is1024 ? bands.short128 : bands.short120) : is1024 ? bands.long1024 : bands.long960;
  const maxSfb = bits.field('max_sfb', short ? 4 : 6);
  if (maxSfb >= edges.length) bits.fail(`max_sfb is ${maxSfb}, but this rate has ${edges.length - 1} bands`);

  let groups = ONE_GROUP;
  if (short) groups = windowGroups(bits.field('scale_factor_grouping', 7, describeGrouping));
  else if (bits.flag('predictor_data_present')) prediction(walk, maxSfb, commonWindow);
  bits.close();
  return { windowSequence, windowShape, short, maxSfb, groups, edges };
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

function prediction({ bits, bands, config, block }: Walk, maxSfb: number, commonWindow: boolean): void {
  if (config.objectType === AAC_MAIN) {
    block.usesProfileTools = true;
    predictorData(bits, Math.min(maxSfb, bands.predictionMaxBand));
  } else if (config.objectType === AAC_LTP) {
    block.usesProfileTools = true;
    ltpData(bits, maxSfb);
    if (commonWindow) ltpData(bits, maxSfb);
  } else {
    bits.fail('predictor_data_present is set, but only the Main and LTP profiles predict');
  }
}
