// A model defines a 16-bit CRC algorithm by the usual five parameters.
import crc16 from 'crc/calculators/crc16';
import crc16ccitt from 'crc/calculators/crc16ccitt';
import crc16kermit from 'crc/calculators/crc16kermit';
import crc16modbus from 'crc/calculators/crc16modbus';
import crc16xmodem from 'crc/calculators/crc16xmodem';
import { bitsAt } from '../bits/bytes.js';
import { hex } from '../text/numbers.js';
import { CrcEngine } from './engine.js';
import { reflect } from './orderings.js';

export interface CrcModel {
  /** The name is null for a model that is in no catalogue. */
  name: string | null;
  poly: number;
  init: number;
  refin: boolean;
  refout: boolean;
  xorout: number;
}

/** A record is a model as JSON shows it, with its numbers in hex. */
export interface ModelRecord {
  name: string | null;
  poly: string;
  init: string;
  refin: boolean;
  refout: boolean;
  xorout: string;
}

/** A message is the first `bits` bits of `bytes`. */
export interface Message {
  bytes: Uint8Array;
  bits: number;
}

const PACKAGED: Readonly<Record<string, (bytes: Uint8Array) => number>> = {
  'CRC-16/ARC': crc16,
  'CRC-16/IBM-3740': crc16ccitt,
  'CRC-16/KERMIT': crc16kermit,
  'CRC-16/MODBUS': crc16modbus,
  'CRC-16/XMODEM': crc16xmodem,
};

export function wholeBytes(bytes: Uint8Array): Message {
  return { bytes, bits: 8 * bytes.length };
}

/** Returns a function that computes the model's CRC of a message. */
export function calculatorOf(model: CrcModel): (message: Message) => number {
  const { name, poly, init, refin } = model;
  const packaged = PACKAGED[name ?? ''];
  const engine = engineFor(poly);
  return (message) => {
    if (packaged && message.bits === 8 * message.bytes.length) return packaged(message.bytes);
    return resultOf(model, engine.feed(init, refin ? reflected(message).bytes : message.bytes, 0, message.bits));
  };
}

const ENGINES = new Map<number, CrcEngine>();

/** A solver may try any polynomial, so only this many tables are kept. */
const MAX_ENGINES = 64;

export function engineFor(poly: number): CrcEngine {
  const engine = ENGINES.get(poly) ?? new CrcEngine(poly);
  if (ENGINES.size < MAX_ENGINES) ENGINES.set(poly, engine);
  return engine;
}

/** Returns the CRC that a model makes of its register. */
export function resultOf({ refout, xorout }: CrcModel, register: number): number {
  return (refout ? reflect(register, 16) : register) ^ xorout;
}

/** Returns the register of which a model makes this CRC. */
export function registerOf({ refout, xorout }: CrcModel, crc: number): number {
  return refout ? reflect(crc ^ xorout, 16) : crc ^ xorout;
}

const REFLECTED_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => reflect(byte, 8));

/** Reverses the bits of each byte, and likewise the bits that are left after the last whole byte. */
export function reflected({ bytes, bits }: Message): Message {
  const result = new Uint8Array((bits + 7) >>> 3);
  const [whole, rest] = [bits >>> 3, bits & 7];
  for (let at = 0; at < whole; at++) result[at] = REFLECTED_BYTES[bytes[at] ?? 0] ?? 0;
  if (rest) result[whole] = reflect(bitsAt(bytes, 8 * whole, rest), 8);
  return { bytes: result, bits };
}

export function modelRecord({ name, poly, init, refin, refout, xorout }: CrcModel): ModelRecord {
  return { name, poly: hex(poly, 4), init: hex(init, 4), refin, refout, xorout: hex(xorout, 4) };
}

export function parameterWords({ poly, init, refin, refout, xorout }: ModelRecord): string {
  return `poly ${poly}, init ${init}, refin ${refin}, refout ${refout}, xorout ${xorout}`;
}
