// This file reads one SBR payload. The payload has a reader of its own, so that its faults never cost the core audio.
import type { BitReader } from '../../bits/bit-reader.js';
import { areZeros } from '../../bits/bytes.js';
import { CrcEngine } from '../../crc/engine.js';
import { hex } from '../../text/numbers.js';
import type { AudioConfig } from '../config.js';
import type { Walk } from '../syntax/walk.js';
import { sbrChannelPairElement, sbrSingleChannelElement } from './sbr-data.js';
import { sbrHeader } from './sbr-header.js';
import type { PsPayload, SbrHeader, SbrPayload } from './state.js';
import { emptySbrValues, type SbrValues } from './values.js';

export const SBR_CRC_BITS = 10;
const SBR_CRC_POLY = 0x233;
const ENGINE = new CrcEngine(SBR_CRC_POLY, SBR_CRC_BITS);

export const crcName = (value: number): string => hex(value, 3);

export function sbrCrc(bytes: Uint8Array, bit: number, bits: number): number {
  return ENGINE.feed(0, bytes, bit, bits);
}

export function sbrExtensionData({ block, config, channels }: Walk, bits: BitReader, hasCrc: boolean): void {
  // The payload belongs to the channel element just before it. After any other, it is left unwalked.
  const owner = block.elements.findLast(({ name }) => name !== 'FIL' && name !== 'DSE')?.name;
  const isPair = owner === 'CPE';
  const slot = block.channels;
  const stored = block.sbrHeaders[slot];
  const current = stored?.coreRate === config.sampleRate && stored.isPair === isPair ? stored : undefined;

  bits.open('sbr_extension_data');
  const payload: SbrPayload = {
    crc: hasCrc ? crcOf(bits) : undefined,
    header: undefined,
    hasPs: false,
    values: undefined,
    fault: undefined,
  };
  const isOwned = isPair || owner === 'SCE';
  const header = isOwned && bits.flag('bs_header_flag') ? sbrHeader(bits, config.sampleRate, isPair, current) : current;
  if (header && isOwned && channels) payload.values = emptySbrValues(slot);
  const ps = header && isOwned ? sbrData(bits, header, config, payload.values) : undefined;
  if (!header || !isOwned) bits.skip('sbr_data', bits.remaining, 'not read: no SBR header has come yet');
  bits.close();

  payload.hasPs = ps !== undefined;
  payload.fault = bits.fault ?? ps?.fault;
  const isIntact = !bits.fault && payload.crc?.stored === payload.crc?.computed;
  if (isIntact && isOwned)
    payload.header = header && ps && ps.header !== header.ps ? { ...header, ps: ps.header } : header;
  if (payload.header && payload.header !== stored)
    block.sbrHeaders = Object.assign([...block.sbrHeaders], { [slot]: payload.header });
  block.sbr ??= [];
  block.sbr.push(payload);
}

function crcOf(bits: BitReader): SbrPayload['crc'] {
  const bit = bits.position;
  const stored = bits.field('bs_sbr_crc_bits', SBR_CRC_BITS, crcName);
  return bits.fault
    ? undefined
    : { bit, bits: bits.remaining, stored, computed: sbrCrc(bits.bytes, bits.position, bits.remaining) };
}

function sbrData(bits: BitReader, header: SbrHeader, config: AudioConfig, values?: SbrValues): PsPayload | undefined {
  const ps = (header.isPair ? sbrChannelPairElement : sbrSingleChannelElement)(bits, header, config, values);
  // Further payloads may follow in the same fill element, and a zero byte is one of fill.
  const spare = bits.remaining >>> 3;
  if (!areZeros(bits.bytes, bits.end - 8 * spare, spare))
    bits.fail(`the SBR data ends ${bits.remaining} bits before its payload does`, bits.position);
  bits.skip('bs_fill_bits', bits.remaining);
  return ps;
}
