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
import type { SbrHeader } from './state.js';
import type { PsHeader } from './values.js';

export const EXTENSION_TYPE_BITS = 4;
/** A count of 15 bytes says that an escape count follows. */
const ESCAPE_COUNT = 15;
/** A noise floor counts downwards. */
const LEAST_NOISE = 30;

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
export function steadySbrPayload(sbr: SteadySbr): Uint8Array {
  const { hasCrc } = sbr;
  const writer = new BitWriter().write(hasCrc ? EXT_SBR_DATA_CRC : EXT_SBR_DATA, EXTENSION_TYPE_BITS);
  const payload = writeSbrData(writer.zeros(hasCrc ? SBR_CRC_BITS : 0), sbr, false).finish();
  if (hasCrc) sealSbrPayload(payload);
  return payload;
}

/** Writes the SBR data of one element of ELD, without a header. */
export function writeLowDelaySbr(writer: BitWriter, sbr: SteadySbr): void {
  const data = writeSbrData(new BitWriter(), sbr, true);
  if (sbr.hasCrc) writer.write(sbrCrc(data.finish(), 0, data.position), SBR_CRC_BITS);
  writer.copy(data.finish(), 0, data.position);
}

/** Returns the least energy and the least noise that can be coded. */
export function silentSbr({ isPair, highBands, noiseBands }: SbrHeader, hasCrc: boolean): SteadySbr {
  const all = (bands: number, value: number): number[] => new Array<number>(bands).fill(value);
  const channel = {
    envelope: all(highBands, 0),
    isCoarse: false,
    noise: all(noiseBands, LEAST_NOISE),
    inverseFiltering: all(noiseBands, 0),
  };
  return { hasCrc, isCoupled: false, channels: isPair ? [channel, channel] : [channel], ps: undefined };
}

function writeSbrData(writer: BitWriter, { isCoupled, channels, ps }: SteadySbr, isLowDelay: boolean): BitWriter {
  // These are `bs_header_flag` and `bs_data_extra`.
  writer.zeros(2);
  if (channels.length > 1) writer.write(Number(isCoupled), 1);
  const unshared = isCoupled ? channels.slice(0, 1) : channels;
  // The grid is FIXFIX at the high resolution. Only in ELD can one envelope have coarse steps, so elsewhere those take two.
  const isTwice = ({ isCoarse }: SteadyChannel): boolean => isCoarse && !isLowDelay;
  // That one bit is `bs_amp_res` in ELD, and elsewhere the low bit of `bs_num_env`.
  for (const { isCoarse } of unshared) writer.zeros(3).write(Number(isCoarse), 1).write(1, 1);
  // The first envelope and noise floor are coded along frequency, and any second ones along time.
  for (const channel of channels) isTwice(channel) ? writer.write(0b0101, 4) : writer.zeros(2);
  for (const mode of unshared.flatMap(({ inverseFiltering }) => inverseFiltering)) writer.write(mode, 2);
  const envelope = (channel: SteadyChannel, at: number): void =>
    writeVectors(writer, envelopeCoding(channel.isCoarse, isCoupled && at > 0), channel.envelope, isTwice(channel));
  const noise = (channel: SteadyChannel, at: number): void =>
    writeVectors(writer, noiseCoding(isCoupled && at > 0), channel.noise, isTwice(channel));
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
  return writer;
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
