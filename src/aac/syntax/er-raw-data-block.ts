// This file reads a block of ER AAC LC, LD or ELD. It has no element ids and no END: the channel configuration says
// which elements come, and only the framing says where the block ends.
import { ELEMENT_NAMES, ELEMENT_SYNTAX_NAMES, type Element, type ElementName } from '../block.js';
import { layoutElements } from '../element-layout.js';
import { lowDelaySbrBlock } from '../sbr/low-delay-sbr.js';
import { channelPairElement, singleChannelElement } from './channel-elements.js';
import { erExtensionPayloads } from './er-extension-payloads.js';
import type { Walk } from './walk.js';

export function erRawDataBlock(walk: Walk): void {
  const { bits, config, block } = walk;
  for (const name of layoutElements(config.channelConfiguration)) if (!bits.fault) channelElement(walk, name);
  lowDelaySbrBlock(walk);
  if (bits.fault) return;
  block.audioEnd = bits.position;
  erExtensionPayloads(walk);
}

function channelElement(walk: Walk, name: ElementName): void {
  const { bits, block } = walk;
  const element: Element = { name, start: bits.position, end: 0, secondChannel: 0 };
  bits.open(ELEMENT_SYNTAX_NAMES[ELEMENT_NAMES.indexOf(name)] ?? '');
  if (name === 'CPE') channelPairElement(walk, element);
  else singleChannelElement(walk);
  bits.close(name);
  element.end = bits.position;
  block.elements.push(element);
}
