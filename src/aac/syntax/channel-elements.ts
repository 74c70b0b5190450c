import type { Element } from '../block.js';
import { individualChannelStream } from './channel-stream.js';
import { type IcsInfo, icsInfo } from './ics-info.js';
import type { Walk } from './walk.js';

const MS_BY_BAND = 1;
const MS_RESERVED = 3;
const MS_MASKS = ['no mid/side', 'mid/side by band', 'mid/side in all bands', 'reserved'];

/** Reads a single_channel_element or an lfe_channel_element, which has the same syntax. */
export function singleChannelElement(walk: Walk): void {
  walk.bits.field('element_instance_tag', 4);
  individualChannelStream(walk);
  walk.block.channels += 1;
}

export function channelPairElement(walk: Walk, element: Element): void {
  const { bits } = walk;
  bits.field('element_instance_tag', 4);
  let commonWindow: IcsInfo | undefined;
  if (bits.flag('common_window')) {
    commonWindow = icsInfo(walk, true);
    const msMaskPresent = bits.field('ms_mask_present', 2, MS_MASKS);
    if (msMaskPresent === MS_RESERVED) bits.fail('ms_mask_present is 3, a reserved value');
    if (msMaskPresent === MS_BY_BAND) bits.skip('ms_used', commonWindow.groups.length * commonWindow.maxSfb);
  }
  individualChannelStream(walk, commonWindow);
  if (!bits.fault) element.secondChannel = bits.position;
  individualChannelStream(walk, commonWindow);
  walk.block.channels += 2;
}
