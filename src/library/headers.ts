// These functions work at once on a few bytes in memory: one header, one frame or one config.

import { PROFILES } from '../aac/config.js';
import { BitReader } from '../bits/bit-reader.js';
import { configInEsds } from '../containers/mp4/esds.js';
import { PLAIN_ADTS } from '../framings/adts/context.js';
import { firstFrameAt } from '../framings/adts/detect.js';
import { parseAdtsFrame } from '../framings/adts/frame.js';
import {
  type AdtsHeader,
  adtsHeader,
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isSync,
  signatureAt,
  signatureConfig,
} from '../framings/adts/header.js';
import { buildAdts, headerFor } from '../framings/adts/write.js';
import {
  type ConfigDescription,
  type ConfigOptions,
  configBytes,
  describeConfig,
  readConfig,
} from '../records/configs.js';
import { type CrcRecord, crcRecord, type DecodedHeader, decodedHeader } from '../records/frame-record.js';
import { AacscopeError } from '../text/error.js';
import { bytesArgument, offsetArgument } from './arguments.js';
import { COUNT, checkedOptions, choice, FLAG } from './options.js';
import type { ByteData, Bytes } from './types.js';

/**
 * Returns the ADTS header at `offset`, or undefined if there is none. Other data can look like a header, so use
 * `findFrame` to find a real frame.
 */
export function parseHeader(bytes: ByteData, offset = 0): { header: AdtsHeader; decoded: DecodedHeader } | undefined {
  const [view, at] = [bytesArgument('bytes', bytes), offsetArgument('offset', offset)];
  if (!isSync(view, at) || at + HEADER_BYTES > view.length) return undefined;
  const header = adtsHeader(new BitReader(view.subarray(at)));
  return { header, decoded: decodedHeader(signatureConfig(signatureAt(view, at)), header.id) };
}

/** Returns the offset of the first whole ADTS frame at or after `from` whose payload confirms its header, or -1. */
export function findFrame(bytes: ByteData, from = 0): number {
  return firstFrameAt(bytesArgument('bytes', bytes), Math.max(0, offsetArgument('from', from)));
}

/** Verifies the CRCs of the ADTS frame at `offset`. */
export function verifyCrc(bytes: ByteData, offset = 0): CrcRecord {
  const view = bytesArgument('bytes', bytes);
  if (!parseHeader(view, offset)) throw new AacscopeError('not-aac', `There is no ADTS header at offset ${offset}.`);
  return crcRecord(parseAdtsFrame(view.subarray(offset, offset + frameLengthAt(view, offset)), PLAIN_ADTS));
}

/** Describes an AudioSpecificConfig, the one in an esds box, or an ADTS header, as `aacscope config --json` does. */
export function parseConfig(bytes: ByteData): ConfigDescription {
  return describeConfig(configArgument('bytes', bytes));
}

/** Returns the bytes of an AudioSpecificConfig for this profile, sample rate and channel count. */
export function buildConfig(given: ConfigOptions): Bytes {
  const options = checkedOptions(given, {
    profile: choice([...Object.keys(PROFILES), 'he', 'hev2']),
    sampleRate: COUNT,
    channels: COUNT,
  });
  if (options.sampleRate === undefined || options.channels === undefined)
    throw new AacscopeError('usage', 'A config needs both sampleRate and channels.');
  return configBytes(options) as Bytes;
}

/**
 * Wraps one raw packet in an ADTS frame. `config` is the packet's AudioSpecificConfig. With `crc`, the frame is protected,
 * which takes a packet that can be parsed.
 */
export function addAdtsHeader(packet: ByteData, config: ByteData, options: { crc?: boolean | undefined } = {}): Bytes {
  const block = bytesArgument('packet', packet);
  const { crc = false } = checkedOptions(options, { crc: FLAG });
  const frame = buildAdts(headerFor(readConfig(configArgument('config', config)).config), [block], crc);
  const fault = crc && parseAdtsFrame(frame, PLAIN_ADTS).problems.find(({ code }) => code === 'damaged-frame');
  if (fault)
    throw new AacscopeError(
      'damaged',
      `The packet does not decode under this config, so it can have no CRC: ${fault.message}.`,
    );
  return frame as Bytes;
}

/** Returns the raw packet in an ADTS frame of one block, with or without a CRC. */
export function removeAdtsHeader(frame: ByteData): Bytes {
  const view = bytesArgument('frame', frame);
  const header = parseHeader(view)?.header;
  if (!header || header.frameLength !== view.length || header.numberOfRawDataBlocksInFrame > 0) {
    throw new AacscopeError('not-aac', 'These bytes are not one whole ADTS frame of one block.');
  }
  const packet = view.subarray(headerLength(signatureAt(view, 0)));
  // A Blob takes no view of shared memory.
  return packet.buffer instanceof ArrayBuffer ? (packet as Bytes) : new Uint8Array(packet);
}

function configArgument(name: string, value: unknown): Uint8Array {
  const bytes = bytesArgument(name, value);
  // An ADTS frame may spell "esds" by chance in its payload.
  return (isSync(bytes, 0) ? undefined : configInEsds(bytes)) ?? bytes;
}
