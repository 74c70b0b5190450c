import type { BitReader } from '../../bits/bit-reader.js';
import { type Block, ELEMENT_NAMES, ELEMENT_SYNTAX_NAMES, type Element } from '../block.js';
import { type AudioConfig, hasErSyntax } from '../config.js';
import { checkLayout } from '../element-layout.js';
import { NO_SBR_HEADERS, type SbrHeaders } from '../sbr/state.js';
import { BAND_TABLES } from '../tables/bands.js';
import { channelPairElement, singleChannelElement } from './channel-elements.js';
import type { CodedChannel } from './coded-channel.js';
import { couplingChannelElement } from './coupling-channel-element.js';
import { dataStreamElement } from './data-stream-element.js';
import { erRawDataBlock } from './er-raw-data-block.js';
import { fillElement } from './fill-element.js';
import { programConfigElement } from './program-config-element.js';
import type { Walk } from './walk.js';

/** The largest layout, 22.2, needs 16 elements and their fills. Without a limit, zeros read as an endless run of SCEs. */
const MAX_ELEMENTS = 128;

/**
 * Walks one block from the reader's position. A fault is left in the reader, and noted in the block. If `channels` is
 * given, the values of each channel stream are added to it. A block of ER AAC LC, LD or ELD reaches to the reader's end.
 */
export function rawDataBlock(
  bits: BitReader,
  config: AudioConfig,
  sbrHeaders: SbrHeaders = NO_SBR_HEADERS,
  channels: CodedChannel[] | undefined = bits.tree?.opensBands ? [] : undefined,
  recycled?: readonly CodedChannel[],
): Block {
  const block: Block = {
    start: bits.position,
    end: bits.position,
    audioEnd: undefined,
    elements: [],
    channels: 0,
    hasSpectrum: false,
    usesProfileTools: false,
    sbr: undefined,
    sbrHeaders,
    encoder: undefined,
    referenceLevel: undefined,
    program: undefined,
    quirks: undefined,
    fault: undefined,
  };
  const bands = BAND_TABLES[config.samplingFrequencyIndex];
  bits.open('raw_data_block');
  if (bands) (hasErSyntax(config) ? erRawDataBlock : elements)({ bits, config, bands, block, channels, recycled });
  else bits.fail(`sampling_frequency_index ${config.samplingFrequencyIndex} stands for no rate`, block.start);
  // A fifth of random payloads reach END, but only one in 2000 does so with an audio element.
  if (block.channels === 0) bits.fail('the block has no audio element', block.start);
  if (!bits.fault) checkLayout(block, config);
  bits.align(block.start);
  bits.close();
  block.end = bits.position;
  block.fault = bits.fault;
  return block;
}

function elements(walk: Walk): void {
  const { bits, block } = walk;
  for (let name = ''; name !== 'END' && !bits.fault; ) {
    if (block.elements.length === MAX_ELEMENTS) bits.fail(`the block has over ${MAX_ELEMENTS} elements`, bits.position);
    // The id is looked at ahead of reading it, so that it is recorded inside the element that it names.
    const id = bits.window(bits.position) >>> 29;
    bits.open(ELEMENT_SYNTAX_NAMES[id] ?? '');
    bits.field('id_syn_ele', 3, ELEMENT_NAMES);
    if (!bits.fault) name = syntacticElement(walk, id);
    bits.close(name);
  }
}

function syntacticElement(walk: Walk, id: number): string {
  const { bits, block } = walk;
  const element: Element = { name: ELEMENT_NAMES[id] ?? 'END', start: bits.position, end: 0, secondChannel: 0 };
  switch (element.name) {
    case 'SCE':
    case 'LFE':
      singleChannelElement(walk);
      break;
    case 'CPE':
      channelPairElement(walk, element);
      break;
    case 'CCE':
      couplingChannelElement(walk);
      break;
    case 'DSE':
      dataStreamElement(walk);
      break;
    case 'PCE':
      block.program = programConfigElement(bits, block.start);
      break;
    case 'FIL':
      fillElement(walk);
      break;
  }
  element.end = bits.position;
  block.elements.push(element);
  return element.name;
}
