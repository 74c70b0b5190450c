import { BitWriter } from '../../bits/bit-writer.js';
import { ELEMENT_NAMES } from '../block.js';
import { type ChannelElement, GLOBAL_GAIN, MS_MASK_PRESENT_BITS } from '../silence.js';
import type { IcsInfo } from '../syntax/coded-channel.js';
import { DIFFERENCE_OFFSET } from '../syntax/scale-factor-values.js';
import { ZERO_HCB } from '../syntax/section-data.js';
import { ESCAPE_VALUE } from '../syntax/spectrum-tables.js';
import { MIN_TNS_RESOLUTION } from '../syntax/tns-data.js';
import { SCALEFACTOR_CODEBOOK, SPECTRUM_CODEBOOKS } from '../tables/codebooks.js';
import type { Channel } from './channel.js';
import { digitsOf, entryAt, escapeWidth, twinsOf } from './codewords.js';
import { SECTION_CODEBOOK_BITS, sectionLengthBits } from './sections.js';
import { type ChosenFilter, TNS_RESOLUTION } from './tns.js';

// This file writes channel elements, with one function for each syntax element of the standard.

const MS_MASK = { none: 0, byBand: 1, all: 2 };

/** The channels of a pair have a common window. */
export interface CodedElement extends ChannelElement {
  info: IcsInfo;
  channels: readonly Channel[];
  msUsed: readonly boolean[];
}

export function writeChannelElement(element: CodedElement): BitWriter {
  const { name, tag, info, channels } = element;
  const writer = new BitWriter().write(ELEMENT_NAMES.indexOf(name), 3).write(tag, 4);
  const isPair = name === 'CPE';
  if (isPair) {
    writeIcsInfo(writer.write(1, 1), info);
    writeMsMask(writer, element);
  }
  for (const channel of channels) writeChannelStream(writer, channel, info, isPair);
  return writer;
}

export function writeRawDataBlock(elements: readonly BitWriter[]): Uint8Array {
  const writer = new BitWriter();
  for (const element of elements) writer.copy(element.finish(), 0, element.position);
  return writer.write(ELEMENT_NAMES.indexOf('END'), 3).finish();
}

/** Returns the numbers of the bands below `max_sfb`, in coded order. */
function codedBands({ bandsPerGroup }: Channel, { groups, maxSfb }: IcsInfo): number[] {
  const bands: number[] = [];
  for (let group = 0; group < groups.length; group++)
    for (let sfb = 0; sfb < maxSfb; sfb++) bands.push(group * bandsPerGroup + sfb);
  return bands;
}

function writeIcsInfo(writer: BitWriter, { windowSequence, windowShape, short, maxSfb, groups }: IcsInfo): void {
  writer.zeros(1).write(windowSequence, 2).write(windowShape, 1);
  if (!short) {
    writer.write(maxSfb, 6).zeros(1);
    return;
  }
  // Each window has a 1 if it joins the group of the one before, and the first window's bit is left out.
  const grouping = groups.reduce((bits, windows) => (bits << windows) | ((1 << (windows - 1)) - 1), 0);
  writer.write(maxSfb, 4).write(grouping, 7);
}

function writeMsMask(writer: BitWriter, { channels, info, msUsed }: CodedElement): void {
  const flags = codedBands(channels[0]!, info).map((band) => msUsed[band]);
  const mask = flags.includes(true) ? (flags.includes(false) ? MS_MASK.byBand : MS_MASK.all) : MS_MASK.none;
  writer.write(mask, MS_MASK_PRESENT_BITS);
  if (mask === MS_MASK.byBand) for (const flag of flags) writer.write(Number(flag), 1);
}

function writeChannelStream(writer: BitWriter, channel: Channel, info: IcsInfo, hasCommonWindow: boolean): void {
  const bands = codedBands(channel, info).filter((band) => channel.codebooks[band] !== ZERO_HCB);
  const first = bands.find((band) => channel.peaks[band]);
  const globalGain = first === undefined ? GLOBAL_GAIN : channel.scaleFactors[first]!;
  const tns = info.maxSfb > 0 ? channel.tns : undefined;
  writer.write(globalGain, 8);
  if (!hasCommonWindow) writeIcsInfo(writer, info);
  writeSectionData(writer, channel, info);
  writeScaleFactorData(writer, channel, bands, globalGain);
  writer.zeros(1).write(tns ? 1 : 0, 1);
  if (tns) writeTnsData(writer, tns, info);
  writer.zeros(1);
  for (const band of bands) writeSpectralData(writer, channel, band);
}

function writeSectionData(writer: BitWriter, { codebooks, bandCount, bandsPerGroup }: Channel, info: IcsInfo): void {
  const width = sectionLengthBits(info);
  const escapeValue = (1 << width) - 1;
  for (let first = 0; first < bandCount; first += bandsPerGroup) {
    for (let band = first, end = first; band < first + info.maxSfb; band = end) {
      while (end < first + info.maxSfb && codebooks[end] === codebooks[band]) end++;
      writer.write(codebooks[band]!, SECTION_CODEBOOK_BITS);
      for (let left = end - band; left >= 0; left -= escapeValue) writer.write(Math.min(left, escapeValue), width);
    }
  }
}

function writeScaleFactorData(writer: BitWriter, channel: Channel, bands: readonly number[], globalGain: number): void {
  let last = globalGain;
  for (const band of bands) {
    const scaleFactor = channel.peaks[band] ? channel.scaleFactors[band]! : last;
    const entry = scaleFactor - last + DIFFERENCE_OFFSET;
    writer.write(SCALEFACTOR_CODEBOOK.codewords[entry]!, SCALEFACTOR_CODEBOOK.lengths[entry]!);
    last = scaleFactor;
  }
}

/** Writes one filter of a long window. Its direction is upward, and its coefficients are not compressed. */
function writeTnsData(writer: BitWriter, { bottom, angles }: ChosenFilter, { edges }: IcsInfo): void {
  writer.write(1, 2).write(TNS_RESOLUTION - MIN_TNS_RESOLUTION, 1);
  writer
    .write(edges.length - 1 - bottom, 6)
    .write(angles.length, 5)
    .zeros(2);
  for (const angle of angles) writer.write(angle, TNS_RESOLUTION);
}

function writeSpectralData(writer: BitWriter, channel: Channel, band: number): void {
  const { quantised, starts, codebooks, peaks } = channel;
  const { codewords, lengths } = SPECTRUM_CODEBOOKS[codebooks[band]! - 1]!;
  const twins = twinsOf(codebooks[band]!);
  const { dimension, signed } = twins;
  const digits = digitsOf(twins, channel);
  for (let at = starts[band]!; at < starts[band + 1]!; at += dimension) {
    const entry = entryAt(twins, digits, at);
    let bits = codewords[entry]!;
    let width = lengths[entry]!;
    for (let line = at; line < at + dimension && !signed; line++) {
      const signBits = Number(quantised[line] !== 0);
      bits = (bits << signBits) | (quantised[line]! >>> 31);
      width += signBits;
    }
    writer.write(bits, width);
    if (peaks[band]! < ESCAPE_VALUE) continue;
    for (let line = at; line < at + dimension; line++) writeEscape(writer, Math.abs(quantised[line]!));
  }
}

function writeEscape(writer: BitWriter, magnitude: number): void {
  if (magnitude < ESCAPE_VALUE) return;
  const width = escapeWidth(magnitude);
  // The prefix is ones and a zero, and the word leaves out the magnitude's leading 1.
  writer.write(~1, width - 3).write(magnitude, width);
}
