// The ADTS CRC covers no byte range: it is fed the header and the start of each element, which only a walk can find.
import type { Block } from '../../aac/block.js';
import { CrcEngine } from '../../crc/engine.js';
import type { Region } from '../../items/item.js';

export const ELEMENT_WINDOW = 192;
export const SECOND_CHANNEL_WINDOW = 128;

/** The polynomial and the initial value are those of CRC-16/CMS. */
const ENGINE = new CrcEngine(0x8005);
const INITIAL = 0xffff;

/** Appends what the CRC covers of a block. Element ids, FIL (so all SBR data) and END are never covered. */
export function addBlockRegions(regions: Region[], block: Block): void {
  for (const { name, start, end, secondChannel } of block.elements) {
    if (name === 'FIL' || name === 'END') continue;
    if (name === 'DSE' || name === 'PCE') regions.push({ name, bit: start, bits: end - start, padding: 0 });
    else regions.push(windowOf(name, start, end, ELEMENT_WINDOW));
    if (secondChannel) regions.push(windowOf('CPE second channel', secondChannel, end, SECOND_CHANNEL_WINDOW));
  }
}

/**
 * Returns the covered start of an element. An element that is shorter than its window is padded with zeros, not with
 * what follows it.
 */
function windowOf(name: string, start: number, end: number, size: number): Region {
  const bits = Math.min(size, end - start);
  return { name, bit: start, bits, padding: size - bits };
}

export function adtsCrc(bytes: Uint8Array, regions: readonly Region[]): number {
  let register = INITIAL;
  for (const { bit, bits, padding } of regions) {
    register = ENGINE.feed(register, bytes, bit, bits);
    if (padding) register = ENGINE.feedZeros(register, padding);
  }
  return register;
}
