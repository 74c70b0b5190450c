// This file writes SBR payloads whose values hold steady through the frame, and build on no frame before.
import { BitWriter } from '../../bits/bit-writer.js';
import { setBits } from '../../bits/bytes.js';
import { ELEMENT_NAMES } from '../block.js';
import { EXT_SBR_DATA, EXT_SBR_DATA_CRC } from '../syntax/fill-element.js';
import { SBR_CODEBOOKS } from '../tables/sbr-codebooks.js';
import { writeDifferences } from './differences.js';
import { type Coding, envelopeCoding, noiseCoding } from './envelopes.js';
import { EXTENSION_ID_PS } from './extended-data.js';
import { psCodings } from './ps-parameters.js';
import { SBR_CRC_BITS, sbrCrc } from './sbr-extension-data.js';
import type { PsHeader } from './values.js';

export const EXTENSION_TYPE_BITS = 4;
/** A count of 15 bytes says that an escape count follows. */
const ESCAPE_COUNT = 15;

export interface SteadyChannel {
  /** The envelope has the high frequency resolution. Steps of 3 dB need a header that allows them. */
  envelope: readonly number[];
  isCoarse: boolean;
  noise: readonly number[];
  inverseFiltering: readonly number[];
}

export interface SteadySbr {
  hasCrc: boolean;
  isCoupled: boolean;
  channels: readonly SteadyChannel[];
  ps: { header: PsHeader; iid: readonly number[]; icc: readonly number[] } | undefined;
}

export function writeFillElement(writer: BitWriter, payload: Uint8Array): void {
  writer.write(ELEMENT_NAMES.indexOf('FIL'), 3).write(Math.min(payload.length, ESCAPE_COUNT), 4);
  if (payload.length >= ESCAPE_COUNT) writer.write(payload.length - ESCAPE_COUNT + 1, 8);
  writer.copy(payload);
}

/** Sets the CRC of an extension_payload that has a field for one. */
export function sealSbrPayload(payload: Uint8Array): void {
  const covered = EXTENSION_TYPE_BITS + SBR_CRC_BITS;
  setBits(payload, EXTENSION_TYPE_BITS, SBR_CRC_BITS, sbrCrc(payload, covered, 8 * payload.length - covered));
}

/** Returns an extension_payload without a header. */
export function steadySbrPayload({ hasCrc, isCoupled, channels, ps }: SteadySbr): Uint8Array {
  const writer = new BitWriter().write(hasCrc ? EXT_SBR_DATA_CRC : EXT_SBR_DATA, EXTENSION_TYPE_BITS);
  // These are the CRC, `bs_header_flag` and `bs_data_extra`.
  writer.zeros((hasCrc ? SBR_CRC_BITS : 0) + 2);
  if (channels.length > 1) writer.write(Number(isCoupled), 1);
  const unshared = isCoupled ? channels.slice(0, 1) : channels;
  // The grid is FIXFIX at the high resolution. One envelope always has fine steps, so coarse ones take two.
  for (const { isCoarse } of unshared) writer.zeros(2).write(Number(isCoarse), 2).write(1, 1);
  // The first envelope and noise floor are coded along frequency, and any second ones along time.
  for (const { isCoarse } of channels) isCoarse ? writer.write(0b0101, 4) : writer.zeros(2);
  for (const mode of unshared.flatMap(({ inverseFiltering }) => inverseFiltering)) writer.write(mode, 2);
  const envelope = ({ envelope, isCoarse }: SteadyChannel, at: number): void =>
    writeVectors(writer, envelopeCoding(isCoarse, isCoupled && at > 0), envelope, isCoarse);
  const noise = ({ noise, isCoarse }: SteadyChannel, at: number): void =>
    writeVectors(writer, noiseCoding(isCoupled && at > 0), noise, isCoarse);
  if (!isCoupled) channels.forEach(envelope);
  channels.forEach((channel, at) => {
    if (isCoupled) envelope(channel, at);
    noise(channel, at);
  });
  // No channel adds sinusoids.
  writer.zeros(channels.length).write(Number(ps !== undefined), 1);
  if (ps) {
    const area = psArea(ps);
    writer.write(Math.min(area.length, ESCAPE_COUNT), 4);
    if (area.length >= ESCAPE_COUNT) writer.write(area.length - ESCAPE_COUNT, 8);
    writer.copy(area);
  }
  const payload = writer.finish();
  if (hasCrc) sealSbrPayload(payload);
  return payload;
}

function writeVectors(writer: BitWriter, coding: Coding, values: readonly number[], isTwice: boolean): void {
  const [, startBits, time, frequency] = coding;
  const [first = 0, ...rest] = values;
  writeDifferences(writer.write(first, startBits), SBR_CODEBOOKS[frequency], first, rest);
  if (isTwice) writeDifferences(writer, SBR_CODEBOOKS[time], 0, new Array<number>(values.length).fill(0));
}

function psArea(ps: NonNullable<SteadySbr['ps']>): Uint8Array {
  const { iidMode, iccMode, hasExtension } = ps.header;
  const writer = new BitWriter().write(EXTENSION_ID_PS, 2).write(1, 1);
  for (const mode of [iidMode, iccMode]) mode === undefined ? writer.zeros(1) : writer.write(1, 1).write(mode, 3);
  // The frame has fixed borders and one envelope.
  writer.write(Number(hasExtension), 1).zeros(1).write(1, 2);
  for (const { parameter, frequency } of psCodings(ps.header))
    writeDifferences(writer.zeros(1), frequency, 0, ps[parameter]);
  // An empty `ps_extension_size` and the reserved bit end it.
  return writer.zeros(hasExtension ? 5 : 1).finish();
}
