import type { BitReader } from '../../bits/bit-reader.js';
import { differenceNodes, readDifferences } from '../sbr/differences.js';
import { SCALEFACTOR_CODEBOOK } from '../tables/codebooks.js';
import { individualChannelStream } from './channel-stream.js';
import type { CouplingTarget, GainList } from './coded-channel.js';
import { ZERO_HCB } from './section-data.js';
import type { Walk } from './walk.js';

/** The first list is not coded, and leaves the channel as its own scale factors have it. */
const UNIT_GAIN: GainList = { isCommon: true, values: [0] };

export function couplingChannelElement(walk: Walk): void {
  const { bits, channels } = walk;
  bits.field('element_instance_tag', 4);
  const isIndependent = bits.flag('ind_sw_cce_flag');
  const targets: CouplingTarget[] = [];
  let listCount = 0;
  for (let left = bits.field('num_coupled_elements', 3) + 1; left > 0; left--)
    targets.push(target(bits, () => listCount++));
  const isAfterTns = bits.flag('cc_domain');
  const hasSigns = bits.flag('gain_element_sign');
  const scale = bits.field('gain_element_scale', 2);
  const { count, codebooks, bands } = individualChannelStream(walk);
  const codedBands = bands
    .subarray(0, count)
    .reduce((sum, length, at) => sum + (codebooks[at] === ZERO_HCB ? 0 : length), 0);
  const lists = [UNIT_GAIN];
  while (lists.length < listCount) {
    const isCommon = isIndependent || bits.flag('common_gain_element_present');
    const start = bits.position;
    lists.push({ isCommon, values: readDifferences(bits, SCALEFACTOR_CODEBOOK, isCommon ? 1 : codedBands) });
    const name = isCommon ? 'common_gain_element' : 'dpcm_gain_element';
    bits.group(name, start, differenceNodes(bits, SCALEFACTOR_CODEBOOK, start));
  }
  const channel = channels?.at(-1);
  const point = isIndependent ? 'samples' : isAfterTns ? 'after-tns' : 'before-tns';
  if (channel && !bits.fault) channel.coupling = { point, targets, hasSigns, scale, lists };
}

/** `nextList` gives out the numbers of the gain lists. A pair that names neither channel has one list for both. */
function target(bits: BitReader, nextList: () => number): CouplingTarget {
  const isPair = bits.flag('cc_target_is_cpe');
  const tag = bits.field('cc_target_tag_select', 4);
  const named = isPair ? [bits.flag('cc_l'), bits.flag('cc_r')] : [true];
  const shared = named.includes(true) ? undefined : nextList();
  return { isPair, tag, lists: named.map((isNamed) => (isNamed ? nextList() : shared)) };
}
