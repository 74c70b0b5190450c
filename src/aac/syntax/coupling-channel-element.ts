import type { BitReader } from '../../bits/bit-reader.js';
import { individualChannelStream } from './channel-stream.js';
import { scalefactorDecoder } from './scale-factor-values.js';
import { ZERO_HCB } from './section-data.js';
import type { Walk } from './walk.js';

export function couplingChannelElement(walk: Walk): void {
  const { bits } = walk;
  bits.field('element_instance_tag', 4);
  const independentlySwitched = bits.flag('ind_sw_cce_flag');
  let gainLists = 0;
  for (let targets = bits.field('num_coupled_elements', 3) + 1; targets > 0; targets--) gainLists += target(bits);
  bits.field('cc_domain', 1);
  bits.field('gain_element_sign', 1);
  bits.field('gain_element_scale', 2);
  const { count, codebooks, bands } = individualChannelStream(walk);
  const codedBands = bands
    .subarray(0, count)
    .reduce((sum, length, at) => sum + (codebooks[at] === ZERO_HCB ? 0 : length), 0);

  // The first list is implied by the channel stream's own scale factors.
  for (let list = 1; list < gainLists; list++) {
    const common = independentlySwitched || bits.flag('common_gain_element_present');
    const start = bits.position;
    scalefactorDecoder.skip(bits, common ? 1 : codedBands);
    bits.span(common ? 'common_gain_element' : 'dpcm_gain_element', start);
  }
}

/** Reads one target, and returns how many gain lists it has. */
function target(bits: BitReader): number {
  const isCpe = bits.flag('cc_target_is_cpe');
  bits.field('cc_target_tag_select', 4);
  if (!isCpe) return 1;
  const left = bits.flag('cc_l');
  const right = bits.flag('cc_r');
  return left && right ? 2 : 1;
}
