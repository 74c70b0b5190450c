import type { Element } from '../block.js';
import { ER_AAC_ELD } from '../config.js';
import { bandFlags, flagsAt } from './band-flags.js';
import { individualChannelStream } from './channel-stream.js';
import type { IcsInfo } from './coded-channel.js';
import { icsInfo } from './ics-info.js';
import type { Walk } from './walk.js';

const MS_NONE = 0;
const MS_BY_BAND = 1;
const MS_RESERVED = 3;
const MS_MASKS = ['no mid/side', 'mid/side by band', 'mid/side in all bands', 'reserved'];

/** Reads a single_channel_element or an lfe_channel_element, which has the same syntax. */
export function singleChannelElement(walk: Walk): void {
  if (walk.config.objectType !== ER_AAC_ELD) walk.bits.field('element_instance_tag', 4);
  individualChannelStream(walk);
  walk.block.channels += 1;
}

export function channelPairElement(walk: Walk, element: Element): void {
  const { bits } = walk;
  // In ELD, elements have no tag, and a pair always has a common window.
  const isEld = walk.config.objectType === ER_AAC_ELD;
  if (!isEld) bits.field('element_instance_tag', 4);
  const commonWindow = isEld || bits.flag('common_window') ? icsInfo(walk, true) : undefined;
  const msUsed = commonWindow && msMask(walk, commonWindow);
  individualChannelStream(walk, commonWindow);
  if (!bits.fault) element.secondChannel = bits.position;
  individualChannelStream(walk, commonWindow, true);
  const second = walk.channels?.at(-1);
  if (second && !bits.fault) second.msUsed = msUsed;
  walk.block.channels += 2;
}

/** Returns a flag for each coded band, if the walk gathers values and the pair has mid/side coding. */
function msMask({ bits, channels }: Walk, { groups, maxSfb }: IcsInfo): boolean[] | undefined {
  const msMaskPresent = bits.field('ms_mask_present', 2, MS_MASKS);
  if (msMaskPresent === MS_RESERVED) bits.fail('ms_mask_present is 3, a reserved value');
  const start = bits.position;
  if (msMaskPresent === MS_BY_BAND) bandFlags(bits, 'ms_used', maxSfb, groups.length);
  if (!channels || msMaskPresent === MS_NONE) return undefined;
  const bands = groups.length * maxSfb;
  return msMaskPresent === MS_BY_BAND ? flagsAt(bits, start, bands) : new Array<boolean>(bands).fill(true);
}
