// This file reads a block of ER AAC LC, LD or ELD. It has no element ids and no END: the channel configuration says
// which elements come, and only the framing says where the block ends.
import { bitsAt } from '../../bits/bytes.js';
import { ELEMENT_NAMES, ELEMENT_SYNTAX_NAMES, type Element, type ElementName } from '../block.js';
import { layoutElements } from '../element-layout.js';
import { lowDelaySbrBlock } from '../sbr/low-delay-sbr.js';
import { NO_SBR_HEADERS, type SbrHeaders } from '../sbr/state.js';
import { channelPairElement, singleChannelElement } from './channel-elements.js';
import { erExtensionPayloads } from './er-extension-payloads.js';
import type { Walk } from './walk.js';

/** Intact audio ends in far fewer zero bits than these. */
const MAX_CLOSING_ZEROS = 256;

export function erRawDataBlock(walk: Walk): void {
  const { bits, config, block } = walk;
  // A block is a whole number of bytes, also where it lies off the byte grid of its frame.
  if (!bits.fault) bits.end -= (bits.end - block.start) & 7;
  for (const name of layoutElements(config.channelConfiguration)) if (!bits.fault) channelElement(walk, name);
  // A header that damage made up would spoil all later blocks, since encoders need never send another.
  const mayBeMadeUp = block.sbrHeaders.length > 0 && config.ldSbr?.hasCrc === false;
  if (mayBeMadeUp && !restFits(walk, block.sbrHeaders) && restFits(walk, NO_SBR_HEADERS))
    block.sbrHeaders = NO_SBR_HEADERS;
  afterChannelElements(walk);
}

/** Says whether the rest of the block walks under these SBR headers, and leaves the walk as it is. */
function restFits(walk: Walk, sbrHeaders: SbrHeaders): boolean {
  const trial: Walk = { ...walk, bits: walk.bits.ahead(), block: { ...walk.block, sbrHeaders, quirks: undefined } };
  afterChannelElements(trial);
  return !trial.bits.fault && !trial.block.quirks;
}

function afterChannelElements(walk: Walk): void {
  const { bits, block } = walk;
  lowDelaySbrBlock(walk);
  if (bits.fault) return;
  block.audioEnd = bits.position;
  rejectZeroed(walk);
  erExtensionPayloads(walk);
}

/** Zeros are valid here, as silence with fill behind it, so a block that was wiped would pass as intact. */
function rejectZeroed({ bits, block }: Walk): void {
  if (bits.remaining < 8) return;
  const from = Math.max(block.start, bits.position - MAX_CLOSING_ZEROS);
  for (let bit = from; bit < bits.end; bit += 8) if (bitsAt(bits.bytes, bit, Math.min(8, bits.end - bit)) !== 0) return;
  bits.fail(
    from === block.start ? 'the block is all zeros' : 'the block ends in zeros where its audio should be',
    from,
  );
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
